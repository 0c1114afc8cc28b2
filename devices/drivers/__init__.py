"""One module for each instrument. A driver is handed its open line."""
