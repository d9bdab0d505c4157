"""From models and measurements to one factor: measures, weighing by trials, and uncertainty."""
