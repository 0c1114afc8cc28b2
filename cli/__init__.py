"""The `tripoint` command. It loads Qt only to open the window."""

__all__: list[str] = []
