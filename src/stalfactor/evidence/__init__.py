"""The model against what was measured: houses, published figures and calibration."""
