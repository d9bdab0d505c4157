"""A DOCX or a PDF as one grid: its paragraphs and the rows of its tables, in reading order."""
