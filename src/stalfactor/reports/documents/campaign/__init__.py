"""A measuring campaign."""
