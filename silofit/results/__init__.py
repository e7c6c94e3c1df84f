"""A run's folder, and what follows from its cases: tables, notices, IDA and sensitivity."""
