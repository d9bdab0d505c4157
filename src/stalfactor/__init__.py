"""Traceable ammonia emission factors for Dutch livestock housing."""
