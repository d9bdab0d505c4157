"""The shapes of all inputs, with their checks. Readers fill them; calculations take them."""
