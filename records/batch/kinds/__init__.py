"""One module for each KIND of `tripoint calc`. Each defines `KIND`, a `Kind`."""
