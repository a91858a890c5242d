# Every key and table column is described in docs/frame-systems.md.
# The thesis works in tonne-force (tf) and cm; a column's name gives its unit.
kind: frame_system
title:
  en: "Rodríguez Rodríguez (1993): elastoplastic frames under seismic load"
  es: "Rodríguez Rodríguez (1993): marcos elastoplásticos ante carga sísmica"
description:
  en: >
    The three examples of "Análisis de confiabilidad de estructuras elasto-plásticas sujetas a
    excitaciones sísmicas" (master's thesis, UNAM). Its drawings were not available, so spans,
    heights, supports, E, Fy and hinge paths are reconstructed from its printed numbers.
  es: >
    Los tres ejemplos de «Análisis de confiabilidad de estructuras elasto-plásticas sujetas a
    excitaciones sísmicas» (tesis de maestría, UNAM). No se dispuso de sus dibujos, así que claros,
    alturas, apoyos, E, Fy y secuencias de articulaciones se reconstruyeron a partir de sus cifras.

frames:
  portal:
    reconstructed: true
    nodes: portal/nodes.csv
    members: portal/members.csv  # the beam keeps the printed buckling factor, 0.486
    loads: portal/loads.csv
    domains: [bending, axial, axial_buckling]  # cases I, II and III
    monitor_node: 3
    paths: portal/paths.csv
    given_margins: portal/printed_margins.csv
    reliability:
      end_correlations: [0, 1]
      samples: 100000
      search: {samples: 200000}
      # Stages II to XIII of Table 3.2.
      tree_order: ["1", "6", 1 6, 6 1, "3", "4", 1 6 4, 6 1 3, 1 6 3, 6 1 4, 1 4, 6 3]

  portal_equal:  # section 3.4.5: every plastic moment is 2,000 tf·cm
    reconstructed: true
    nodes: portal/nodes.csv
    members: portal/equal_members.csv
    loads: portal/loads.csv
    monitor_node: 3
    paths: portal/paths.csv
    reliability:
      end_correlations: [0, 1]
      samples: 100000

  four_storey:
    reconstructed: true
    nodes: four_storey/nodes.csv
    members: four_storey/members.csv
    domains: []  # seismic forces only
    seismic:
      floors: four_storey/floors.csv
      spectrum: {a0_g: 0.08, c_g: 0.32, ta_s: 0.3, tb_s: 1.5, r: 0.666667}  # Mexico City, zone II
      behaviour_factor: 4
      # The author's program uses wilbur_plain_top; the Holzer table, rounded (given) stiffnesses.
      stiffness: [wilbur_plain_top, wilbur, rigid_beams, exact, given]
      holzer_trials: [15, 12.5, 100, 95.6]
      gravity_m_per_s2: 9.81

  ten_storey:
    reconstructed: true
    nodes: ten_storey/nodes.csv
    members: ten_storey/members.csv
    # The modal forces, rounded as in the thesis. To load the frame with those computed here,
    # remove this line and add `apply: modal` under `seismic`.
    loads: ten_storey/loads.csv
    seismic:
      floors: ten_storey/floors.csv
      spectrum: {a0_g: 0.1, c_g: 0.4, ta_s: 0.6, tb_s: 3.9, r: 1}  # Mexico City, zone III
      behaviour_factor: 4
      stiffness: [wilbur_plain_top, exact]
      gravity_m_per_s2: 9.81
    domains: [bending, axial_buckling]
    monitor_node: A10
    drift_limit: 0.006
    paths: ten_storey/paths.csv
    given_margins: ten_storey/printed_margins.csv
    reliability:
      end_correlations: [0, 1]
      load_covs: [0.1, 0.15, 0.2, 0.25]
      distributions: [normal, lognormal]

binary_systems:  # the five hinges of section 3.1.3, from each of its two lists
  from_cut_sets:
    cut_sets: [[2, 3, 4], [1, 2, 4, 5], [1, 2, 3, 5], [1, 3, 4, 5]]
  from_path_sets:
    path_sets: [[1, 2], [1, 3], [1, 4], [2, 3], [2, 4], [2, 5], [3, 4], [3, 5], [4, 5]]

published: published.csv

labels:
  portal: {en: Portal, es: Portal}
  portal_equal: {en: "Portal, equal strengths", es: "Portal, resistencias iguales"}
  four_storey: {en: Four storeys, es: Cuatro niveles}
  ten_storey: {en: Ten storeys, es: Diez niveles}
  from_cut_sets: {en: "Five hinges, from the cut sets", es: "Cinco articulaciones, desde los cortes"}
  from_path_sets: {en: "Five hinges, from the path sets", es: "Cinco articulaciones, desde las cadenas"}
