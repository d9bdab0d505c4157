"""One modelled or derived factor."""
