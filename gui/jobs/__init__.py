"""What the pages of all benches share: a job in the window, from its registration to its document."""
