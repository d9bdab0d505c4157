"""Any file as a grid of cells, and a grid as a table with typed columns. Knows nothing of animals."""
