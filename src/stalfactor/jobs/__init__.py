"""Turns files and options into jobs, and jobs into results. The commands and the Python API both use it."""
