"""Tables, default limits, certificate templates, translations and icons."""

from pathlib import Path

__all__: list[str] = []

FOLDER = Path(__file__).parent
