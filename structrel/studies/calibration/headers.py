"""The fixed columns of the result tables that a study may have no rows for."""

HEADERS = {
    "wind": (
        "period period_yr station nominal_speed nominal_pressure speed_mean speed_cov "
        "pressure_shape pressure_scale pressure_mean pressure_cov pressure_quantile "
        "quantile_to_nominal ratio_shape ratio_scale ratio_mean ratio_cov distribution quantile "
        "speed_unit pressure_unit synthetic"
    ),
    "wind_curves": "period period_yr station pressure probability",
    "earthquake": (
        "site shape annual_scale_g lifetime_scale_g design_acceleration_g design_exceedance "
        "lifetime_yr scale_to_design mean_to_design cov amplification shear_per_g nominal_shear "
        "effect_per_mean_g effect_per_design_g"
    ),
    "earthquake_curves": "period_yr acceleration_g probability density",
    "live_load": (
        "influence_factor tributary_area_m2 influence_area_m2 reduction metric_coefficient"
    ),
    "intensity_weights": "acceleration_g weight weight_used",
    "example": "code combination factored_load",
    "envelope": "code combination weight factored_load",
    "safety_factor": "distribution resistance_cov load_cov safety_factor pf",
    "beta_iterations": (
        "iteration variable equivalent_mean equivalent_std alpha new_value beta converged note "
        "note_es"
    ),
    "factor_iterations": (
        "iteration variable equivalent_mean equivalent_std alpha new_value beta converged note "
        "note_es required_mean factor"
    ),
}
