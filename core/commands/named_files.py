"""A row's values as a record's fields, with the files that they name."""

from pathlib import Path
from typing import Any

from ..antenna.files import read_pattern_file
from ..errors import InputError
from ..scenario import PatternFile
from ..text.numbers import german


class NamedFiles:
    """`inputs` gives each column's path. Without a `folder` no file is ever opened."""

    def __init__(self, inputs: dict[str, str], folder: Path | None) -> None:
        self._inputs, self._folder = inputs, folder
        self._patterns: dict[str, PatternFile] = {}

    def fields(self, values: dict[str, Any], warnings: list[str]) -> dict[str, Any]:
        """The values by path, with each antenna's kind told by the columns that are filled."""
        fields = {self._inputs[column]: value for column, value in values.items()}
        for column, path in self._inputs.items():
            if not path.endswith("pattern_file"):
                if column.endswith("_file") and path in fields:
                    fields[path] = str(self._path(fields[path], column))
                continue
            prefix = path.removesuffix("pattern_file")
            has_codes = f"{prefix}pattern_h" in fields or f"{prefix}pattern_v" in fields
            if path in fields:
                if has_codes:
                    raise InputError("Bitte HCM-Codes oder eine Diagrammdatei angeben, nicht beides.", column)
                file = fields[path] = self._pattern(fields[path], column)
                fields[f"{prefix}kind"] = "file"
                if file.gain_dbd is not None and f"{prefix}gain_dbd" not in fields:
                    fields[f"{prefix}gain_dbd"] = file.gain_dbd
                    if prefix:
                        warnings.append(f"{column}: Es gilt der Gewinn der Datei, {german(file.gain_dbd, 2, 'dBd')}.")
            elif has_codes:
                fields[f"{prefix}kind"] = "codes"
        return fields

    def _path(self, name: str, column: str) -> Path:
        if self._folder is None:
            advice = " Bitte HCM-Codes verwenden." if column.endswith("pattern_file") else ""
            raise InputError(f"Dateipfade gehen nur auf der Kommandozeile.{advice}", column)
        return self._folder / name.replace("\\", "/")

    def _pattern(self, name: str, column: str) -> PatternFile:
        if name not in self._patterns:
            path = self._path(name, column)
            try:
                self._patterns[name] = read_pattern_file(path)
            except InputError as error:
                raise InputError(str(error), column) from None
        return self._patterns[name]
