# Snakemake reads this on every run, also beside another profile.

# Settings files are written while the run is planned, so a cached listing would miss them.
max-inventory-time: 0
# Every job takes one core, which leaves the slower optimising scheduler nothing to gain.
scheduler: greedy
rerun-incomplete: true
# Show progress and warnings, without each job's files. `--quiet host` brings those back.
quiet: [rules, host]
