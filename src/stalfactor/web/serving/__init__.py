"""The server process. It computes nothing, and keeps nothing of a visitor."""
