"""The verdicts on an application."""
