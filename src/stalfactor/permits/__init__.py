"""Verdicts on claimed factors."""
