"""How an applicant's sheet is understood: its columns, its rows and its situations."""
