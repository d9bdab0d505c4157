"""One package for each document: its page, its tables, its charts and its terminal text."""
