"""The legal lists and their rules, in decimal arithmetic."""
