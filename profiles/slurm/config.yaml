# snakemake --profile profiles/slurm
# Needs the `slurm` extra. Add your own slurm_account and slurm_partition to default-resources.
executor: slurm
jobs: 200
latency-wait: 60

# Memory in MB and time in minutes, with room for buildings several times larger than the thesis's.
default-resources:
  mem_mb: 800
  runtime: 10
set-resources:
  seismic_compile: {mem_mb: 1500, runtime: 15}
  seismic_analyse: {mem_mb: 600, runtime: 30}
  seismic_risk: {mem_mb: 2000, runtime: 20}
  component_solve: {mem_mb: 2000, runtime: 30}
  frame_system_reliability: {mem_mb: 2000, runtime: 60}
  report_figures: {mem_mb: 2000, runtime: 20}
