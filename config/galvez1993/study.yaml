kind: calibration
title:
  en: Load factors for Peru (Gálvez, 1993)
  es: Factores de carga para el Perú (Gálvez, 1993)
description:
  en: >-
    A. G. Gálvez Villacorta, La confiabilidad estructural y el método de diseño LRFD, master's
    thesis, Universidad Nacional de Ingeniería, Lima, 1993. The thesis derives Peruvian wind and
    earthquake loads, takes the reliability of allowable-stress steel design as its target, and
    proposes load factors.
  es: >-
    A. G. Gálvez Villacorta, La confiabilidad estructural y el método de diseño LRFD, tesis de
    maestría, Universidad Nacional de Ingeniería, Lima, 1993. La tesis deduce cargas de viento y
    sismo para el Perú, toma como objetivo la confiabilidad del diseño en acero por esfuerzos
    permisibles y propone factores de carga.

# Loads and resistances
lifetime_yr: 50
statistics:
  yield_stress: {distribution: lognormal, mean: 2834, cov: 0.0944, unit: kgf/cm²}
  sustained_live_load_psf: {distribution: constant, mean: 12, unit: psf}
wind:
  distribution: frechet
  stations: wind_stations.csv # in knots
  speed_factor: 1.85 # inferred: 1.852 does not give the printed tables
  speed_unit: km/h
  pressure_coefficient: 0.005 # inferred
  pressure_unit: kgf/m²
  minimum_nominal_speed: 75
  other_periods_yr: {annual: 1, daily: 0.00273972603}
  quantile: 0.9
  ratio_mean: quantile
earthquake:
  sites: earthquake_sites.csv # in cm/s²
  units_per_g: 981
  annual_exceedances: [0.10, 0.02]
  period_s: 0.3
  spectrum_coefficient: 1.2
  spectrum_exponent: 0.66666667
  response_reduction: 5
  code_coefficient: 0.4
  code_reduction: 6
loads: loads.csv # W and E as printed; `source` would take them from the two models above
cov_by_area: cov_by_area.csv
live_load_reduction: {base: 0.25, coefficient: 15, area_units_per_m2: 10.7584, maximum: null}
resistances: resistances.csv

# The code in force
codes: codes.csv
situations: situations.csv
combination_rule: turkstra
assessments: assessments.csv
beta_trace: {assessment: beams_gravity, situation: {L: 1, tributary_area_m2: 50}}

# The new code
calibration:
  member: steel_flexure_compact
  targets: targets.csv
  phi: 0.9
  other_phis: [0.8]
  step: 0.05
  factor_sets: factor_sets.csv
  trace: {combination: D}
comparisons: comparisons.csv

illustrations:
  example: {D: 100, L: 150, W: 35, E: 30}
  envelope: {code: proposal, loads: D+L+W}
  safety_factor: {covs: [[0.1, 0.1], [0.1, 0.3], [0.2, 0.1], [0.2, 0.3]]}

# The thesis
published: published.csv
reasons: reasons.csv
