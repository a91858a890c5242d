"""Load models, combinations, design spectra and code calibration."""
