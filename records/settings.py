"""This computer's own settings, as named sections of one JSON file. What a result depends on is in the book."""

import json
import logging
from pathlib import Path
from typing import Any, TypeVar

import msgspec

from tripoint.records.files import data_folder, replacing

Section = TypeVar("Section")
logger = logging.getLogger(__name__)


class Settings:
    """A damaged file or section gives the defaults and never stops start-up."""

    def __init__(self, path: Path | None = None) -> None:
        self._path = path or data_folder() / "settings.json"

    def _sections(self) -> dict[str, Any]:
        try:
            return msgspec.convert(json.loads(self._path.read_bytes()), dict[str, Any])
        except FileNotFoundError:
            return {}
        except (OSError, ValueError, RecursionError, msgspec.ValidationError) as error:
            logger.warning("The settings in %s are passed over: %s", self._path, error)
            return {}

    def get(self, name: str, kind: type[Section]) -> Section | None:
        try:
            return msgspec.convert(self._sections()[name], kind)
        except (KeyError, msgspec.ValidationError):
            return None

    def set(self, name: str, section: object) -> None:
        sections = {**self._sections(), "format": 1, name: section}
        with replacing(self._path) as partial:
            partial.parent.mkdir(parents=True, exist_ok=True)
            partial.write_bytes(msgspec.json.format(msgspec.json.encode(sections)))
