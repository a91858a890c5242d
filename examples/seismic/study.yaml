# yaml-language-server: $schema=../../schemas/seismic.json
format: 1
kind: seismic
title: My building

# Three synthetic records and an invented hazard curve, to start with. Replace both with your own.
records: records.csv
hazard: hazard.csv
reconstructed: [hazard]
return_periods_yr: [10, 50, 100, 250]

limit_states:
  service: {capacity: yield, sigma_du: 0.20, sigma_cu: 0.20}
  life_safety: {capacity: 0.02, sigma_du: 0.35, sigma_cu: 0.35}
  collapse: {capacity: collapse, sigma_du: 0.35, sigma_cu: 0.35}

# What the buildings have in common.
building_defaults:
  storeys: 3
  storey_height_m: 3.5
  bays_m: [7, 7]
  loads: {dead_kgf_m2: 600, live_kgf_m2: 250}
  materials: {fc_kgf_cm2: 250, fy_kgf_cm2: 4200}
  design: {zone: IIIb, behaviour_factor: 3}
  statistics:
    fy_kgf_cm2: {distribution: normal, mean: 4680, std: 450}
    fc_kgf_cm2: {distribution: normal, mean: 268, std: 44.6}
  scenarios:
    standard: {service: 10, life_safety: 50, collapse: 250}

buildings:
  rcdf:
    design: {code: RCDF-04}
  aci:
    design: {code: ACI 318-08}

# Sizes and bars that are not in this table are chosen by the program.
sections: sections.csv

costs:
  currency: MXN
  prices: prices.csv

life_cycle:
  illustrative: true
  nonstructural_value_per_m2: 6000
  consequences: consequences.csv
