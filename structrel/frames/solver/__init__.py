"""The compiled core behind `dynamics`, `pushover` and `hinges`. Nothing here is public."""
