"""Each module defines `TABLES`, which maps a NAME of `tripoint table` to its `TableKind`."""
