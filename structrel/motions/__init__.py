"""Ground-motion records, response spectra and seismic hazard."""
