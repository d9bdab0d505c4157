"""The sets of measures that reach a target."""
