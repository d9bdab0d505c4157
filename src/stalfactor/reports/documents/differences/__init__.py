"""Why two editions differ."""
