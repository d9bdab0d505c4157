"""A farm's TAN excretion."""
