"""A scenario over ranges of its inputs."""
