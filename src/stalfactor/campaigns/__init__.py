"""Factors from measurements: emissions from concentrations, the measuring protocol, and farm TAN."""
