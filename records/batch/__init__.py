"""Batch files: reading a table of rows, and computing a result for each."""
