"""Plausible ranges: what is impossible, what is unlikely, and the slip that would explain it."""
