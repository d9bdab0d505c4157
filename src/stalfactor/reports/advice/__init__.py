"""The two pages of an advice, for the PDF and for Word."""
