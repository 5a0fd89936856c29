"""What the office has configured, as this browser tab uses it."""

from dataclasses import dataclass, replace

import streamlit as st

from core.commands.office import configured_office
from core.commands.register import read_register, register_of
from core.commands.register_list import RegisterList
from core.errors import InputError, quoted
from core.files.saved import Saved
from core.interference.register import Register
from core.lazy import cached_property
from core.office import Office
from core.scenario import BroadcastScenario, HeightScenario, LinkScenario, Scenario
from core.terrain import Terrain

from .workspace import workspace

REGISTER = "register"
"""Its name among the workspace's uploads and, while it is a table, among the lists."""
_BYTES_PER_BYTE = 6


@dataclass(frozen=True, eq=False)
class UploadedRegister:
    """`cases` is the table as its columns are assigned now. Without one it is an exchange file, or has a `refusal`."""

    name: str
    content: bytes
    cases: RegisterList | None = None
    refusal: str = ""

    @property
    def size_bytes(self) -> int:
        return _BYTES_PER_BYTE * len(self.content)

    @cached_property
    def register(self) -> Register | InputError:
        try:
            if fault := self.refusal or (self.cases.problem if self.cases is not None else ""):
                raise InputError(fault)
            with st.spinner("Das Register wird gelesen …"):
                if self.cases is None:
                    return read_register(self.content, self.name)
                return register_of(self.cases, self.content, self.name)
        except InputError as error:
            return InputError(f"{quoted(self.name)}: {error}")


def uploaded_register() -> UploadedRegister | None:
    uploads, table = workspace().uploads, workspace().lists.get(REGISTER)
    if table and REGISTER in uploads and uploads[REGISTER].cases is not table.cases:
        uploads[REGISTER] = UploadedRegister(table.name, table.content, table.cases)
    return uploads.get(REGISTER)


def tab_office(terrain: Terrain) -> Office:
    """An uploaded register replaces the office's, and also the practice terrain's."""
    office = configured_office()
    if upload := uploaded_register():
        return replace(office, register=upload.register, practice_register=None)
    return office if terrain.info.real else replace(office, register=None)


def tab_register(scenario: Scenario, terrain: Terrain) -> Register | None:
    """The one that the scenario's link or file names."""
    return None if isinstance(scenario, BroadcastScenario) else tab_office(terrain).readable_register(terrain)


def origin_warnings(origin: Saved | None, terrain: Terrain) -> list[str]:
    """Where this tab's register is not the one of an opened link or file."""
    warning = origin.register_warning(tab_register(origin.scenario, terrain)) if origin and origin.register else None
    return [warning] if warning else []


def register_is_quick(scenario: HeightScenario | LinkScenario, office: Office, terrain: Terrain) -> bool:
    """False the first time that a page asks about these places and frequencies, whose paths may not be read yet."""
    if office.register is None:
        return True
    ends = [(site.point, site.height_m, site.ground_m) for site in scenario.sites]
    more = scenario.service_area if isinstance(scenario, HeightScenario) else scenario.relay
    case = hash((terrain.cache_key, id(office.register), *ends, more, scenario.frequency_mhz))
    known, st.session_state.register_case = st.session_state.get("register_case") == case, case
    return bool(known)
