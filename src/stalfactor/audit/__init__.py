"""Following a factor back to its inputs, and checking a stored result against them."""
