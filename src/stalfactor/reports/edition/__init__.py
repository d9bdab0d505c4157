"""The factor table."""
