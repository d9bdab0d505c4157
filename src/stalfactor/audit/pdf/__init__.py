"""What the pages of a PDF show, held against what was written."""
