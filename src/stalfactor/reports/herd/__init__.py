"""The slurry of a herd."""
