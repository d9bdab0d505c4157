"""Reading scenarios, derivations, parameter sets, legal lists and stored results."""
