"""What an advice says about a factor: maximum values, conditions, comparable systems, measuring plan."""
