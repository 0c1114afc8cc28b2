"""The rules of each petroleum job: from its entries to its outcome."""
