"""What shares the instruments among the pages."""
