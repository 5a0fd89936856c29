"""A row's values as a record's fields, with its antennas and the files that it names."""

from pathlib import Path
from typing import Any

from ..antenna import erp_list
from ..antenna.erp_list import ErpList
from ..antenna.files import read_pattern_file
from ..errors import InputError
from ..scenario import LinkScenario, PatternFile
from ..scenario.service import ServiceArea
from ..text.encodings import read_file
from ..text.numbers import german
from ..units import power_to_db
from .command import BEAM_FIELDS, Command


class NamedFiles:
    """Without a `folder` no file is ever opened."""

    def __init__(self, command: Command, folder: Path | None) -> None:
        self._inputs, self._folder = command.inputs, folder
        self._aims_itself = issubclass(command.record, LinkScenario)
        files = {column: path for column, path in self._inputs.items() if column.endswith("_file")}
        self._antennas = {
            column.removesuffix("pattern_file"): path.removesuffix("pattern_file")
            for column, path in files.items()
            if path.endswith("pattern_file")
        }
        self._others = {column: path for column, path in files.items() if not path.endswith("pattern_file")}
        self._patterns: dict[str, PatternFile | ErpList] = {}

    def fields(self, values: dict[str, Any], warnings: list[str]) -> dict[str, Any]:
        """The values by path, with each antenna's kind told by the columns that are filled."""
        fields = {self._inputs[column]: value for column, value in values.items()}
        for column, path in self._others.items():
            if path in fields:
                fields[path] = str(self._path(fields[path], column))
        if path_text := fields.get("service_area_file"):
            fields["service_area"] = self._area(Path(path_text), warnings)
        for end, prefix in self._antennas.items():
            has_codes = f"{prefix}pattern_h" in fields or f"{prefix}pattern_v" in fields
            if f"{prefix}pattern_file" in fields:
                if has_codes:
                    raise InputError(
                        "Bitte HCM-Codes oder eine Diagrammdatei angeben, nicht beides.", f"{end}pattern_file"
                    )
                self._take_file(fields, end, prefix, warnings)
            elif has_codes:
                fields[f"{prefix}kind"] = "codes"
            if stated := [end + name for name in BEAM_FIELDS if end + name in values]:
                self._take_beam(fields, stated, prefix, warnings)
        return fields

    @staticmethod
    def _area(path: Path, warnings: list[str]) -> ServiceArea:
        from ..files.geodata import MAX_FILE_MB
        from ..files.service_areas import read_service_area  # shapely is slow to import

        try:
            area, remarks = read_service_area(read_file(path, MAX_FILE_MB))
        except InputError as error:
            raise InputError(str(error), "service_area_file") from None
        warnings += [f"service_area_file: {remark}" for remark in remarks]
        return area

    def _take_beam(self, fields: dict[str, Any], stated: list[str], prefix: str, warnings: list[str]) -> None:
        """What a row leaves out is as on the pages, but a vertical width alone is round in the horizontal."""
        width_deg, has_vertical = fields.get(f"{prefix}beamwidth_h_deg"), f"{prefix}beamwidth_v_deg" in fields
        aimed = f"{prefix}azimuth_deg" in fields
        if f"{prefix}kind" in fields:
            warnings.append(f"{', '.join(stated)}: Nicht verwendet, weil die Zeile ein Diagramm nennt.")
            return
        if width_deg is None and (aimed or not has_vertical):
            warnings.append(f"{', '.join(stated)}: Ohne horizontale Halbwertsbreite strahlt die Antenne rundum.")
        elif width_deg is not None and width_deg < 360 and not (aimed or self._aims_itself):
            warnings.append(f"{stated[0]}: Der Azimut fehlt; die Antenne zeigt daher nach Norden.")
        if fields.setdefault(f"{prefix}beamwidth_h_deg", 360) < 360 or has_vertical:
            fields[f"{prefix}kind"] = "beam"

    def _take_file(self, fields: dict[str, Any], end: str, prefix: str, warnings: list[str]) -> None:
        column = f"{end}pattern_file"
        file = self._pattern(fields.pop(f"{prefix}pattern_file"), column)
        if isinstance(file, ErpList):
            net_db = fields.get(f"{prefix}gain_dbd", 0) - fields.get(f"{prefix}loss_db", 0)
            erp_w = fields.get(self._inputs.get("erp_w", ""))
            power_w = fields.get(self._inputs.get("power_w", ""), 1)
            peak_dbw = power_to_db(erp_w) if erp_w else power_to_db(power_w) + net_db
            fields |= {f"{prefix}kind": "erp_list", f"{prefix}erp_list_dbw": file.erp_dbw(peak_dbw)}
            if fields.get(f"{prefix}azimuth_deg") or fields.get(f"{prefix}elevation_deg"):
                warnings.append(f"{column}: Die 36 Werte zählen ab Nord; Azimut und Elevation drehen sie nicht.")
            return
        fields |= {f"{prefix}kind": "file", f"{prefix}pattern_file": file}
        if file.gain_dbd is not None and f"{prefix}gain_dbd" not in fields:
            fields[f"{prefix}gain_dbd"] = file.gain_dbd
            if prefix:
                warnings.append(f"{column}: Es gilt der Gewinn der Datei, {german(file.gain_dbd, 2, 'dBd')}.")

    def _path(self, name: str, column: str) -> Path:
        if self._folder is None:
            advice = " Bitte HCM-Codes verwenden." if column.endswith("pattern_file") else ""
            raise InputError(f"Dateipfade gehen nur auf der Kommandozeile.{advice}", column)
        return self._folder / name.replace("\\", "/")

    def _pattern(self, text: str, column: str) -> PatternFile | ErpList:
        """The cell names a file, or holds the 36 values itself."""
        if text not in self._patterns:
            try:
                inline = erp_list.resembles(text)
                self._patterns[text] = (
                    erp_list.parse_erp_list(text) if inline else read_pattern_file(self._path(text, column))
                )
            except InputError as error:
                raise InputError(str(error), column) from None
        return self._patterns[text]
