"""A scenario as a form: its fields, what is typed in them, its address, and what the law lists for it."""
