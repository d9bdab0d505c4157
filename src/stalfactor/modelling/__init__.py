"""What the models share: the trace of a calculation, and arithmetic on batches."""
