# Every key and table column is described in docs/frame-systems.md.
kind: frame_system
title: {en: A two-storey steel frame, es: Un marco de acero de dos niveles}
description:
  en: An invented frame under its own weight and modal seismic forces.
  es: Un marco inventado, bajo su propio peso y fuerzas sísmicas modales.

frames:
  office:
    nodes: nodes.csv
    members: members.csv
    loads: loads.csv
    seismic:
      floors: floors.csv
      spectrum: {a0_g: 0.08, c_g: 0.32, ta_s: 0.3, tb_s: 1.5, r: 0.667}
      behaviour_factor: 2
      apply: modal  # load the frame with these forces, as H1 and H2
      load_cov: 0.3
    domains: [bending]  # also: axial, axial_buckling, axial_shear
    monitor_node: A2
    reliability:
      end_correlations: [0.8]
      load_covs: [0.1, 0.2, 0.4]

labels:
  office: {en: Office, es: Oficina}
