"""Reference tables: built for any range and step, and written as CSV, XLSX or PDF."""
