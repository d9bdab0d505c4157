"""From models and measurements to factors: measures, uncertainty, editions and their differences."""
