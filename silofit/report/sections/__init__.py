"""The report's sections. Each is a function that turns a run's findings into blocks."""
