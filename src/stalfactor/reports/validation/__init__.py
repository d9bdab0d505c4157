"""The model against what was measured, and its calibration."""
