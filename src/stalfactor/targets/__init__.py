"""The sets of measures that bring a weighed factor to a target."""
