"""The way in: any container, one table, one coding of new rows, and the metrics by name."""
