"""Tables of factors, and why two of them differ."""
