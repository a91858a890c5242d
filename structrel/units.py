"""Units in SI: multiply to convert into SI, divide to convert back."""

GRAVITY = 9.80665
MM = 1e-3
CM = 1e-2
TONNE = 1e3
KN = 1e3
KGF = GRAVITY
MPA = 1e6
KGF_PER_CM2 = KGF / CM**2
