"""The calibration kind of study: from load data to load and resistance factors."""
