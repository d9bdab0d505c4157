"""Reading measuring days, logs and TAN records, and the campaign, house and trial files that name them."""
