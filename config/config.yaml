# yaml-language-server: $schema=../schemas/config.json
# The studies that `snakemake` runs: folders beside this file.
studies:
  - avila2013
  - galvez1993
  - rodriguez1993
  - gomezlera_pole
  - stefanini_sections

language: en  # of figures and reports: en or es
figure_formats: [png, pdf]
