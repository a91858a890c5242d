kind: calibration
title: Load factors for dead, live and snow load
description: An invented code and a synthetic snow record. Replace the tables with your own.

statistics:
  snow: {distribution: gumbel, sample: snow.csv, unit: kPa, synthetic: true}
loads: loads.csv
resistances: resistances.csv
situations: situations.csv
codes: codes.csv

assessments: assessments.csv # the β of the code in force
calibration: # new factors that give every situation about that β
  member: beam
  targets: targets.csv
  phi: 0.9
comparisons: comparisons.csv
