"""What the Snakefile and its scripts need: settings files, fingerprints and jobs."""
