"""Load and material statistics: the stage that calibration and seismic studies share."""
