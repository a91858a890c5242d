"""Building files: YAML in kN, m and t, with the members in a table beside it or within it."""

import csv
import math
import warnings
from collections.abc import Callable, Iterable, Iterator
from decimal import Decimal
from pathlib import Path
from typing import Annotated, Any

from pydantic import Field, PositiveFloat, PositiveInt, WrapValidator, field_validator

from structrel.errors import InputError, InputWarning
from structrel.files import write_text
from structrel.frames.model import Backbone, Building, HingeLaw, Member, MemberKind, check_building
from structrel.inputs.settings import Settings, read_settings
from structrel.inputs.tables import Table


def _to_si(value: Any, validate: Callable[[Any], float]) -> float:
    """Times 1000, by moving the decimal point: a product could change the last digit."""
    number = validate(value)
    return float(Decimal(value if isinstance(value, str) else repr(number)).scaleb(3))


def _from_si(value: float) -> str:
    return f"{Decimal(repr(float(value))).scaleb(-3).normalize():f}"


_Kilo = Annotated[float, WrapValidator(_to_si)]
_PositiveKilo = Annotated[float, Field(gt=0), WrapValidator(_to_si)]
_Rotation = Annotated[float, Field(gt=0, allow_inf_nan=True)]


class _MemberRow(Settings):
    """One member or, with no position, every column or beam of a frame's storey. Held in SI."""

    frame: PositiveInt
    kind: MemberKind
    storey: PositiveInt
    position: PositiveInt | None = None
    ea_kn: _PositiveKilo
    ei_knm2: _PositiveKilo
    my_knm: _PositiveKilo
    kp_knm_per_rad: _Kilo
    failure_rad: _Rotation = math.inf
    my_negative_knm: _PositiveKilo | None = None
    kp_negative_knm_per_rad: _Kilo | None = None
    failure_negative_rad: _Rotation | None = None
    w_kn_per_m: _Kilo = 0.0

    def members(self, bays: int) -> Iterator[Member]:
        positive = (self.my_knm, self.kp_knm_per_rad, self.failure_rad)
        given = (self.my_negative_knm, self.kp_negative_knm_per_rad, self.failure_negative_rad)
        negative = [same if own is None else own for own, same in zip(given, positive, strict=True)]
        everywhere = range(1, bays + 1 + (self.kind == "column"))
        for position in [self.position] if self.position else everywhere:
            yield Member(
                *(self.frame, self.kind, self.storey, position, self.ea_kn, self.ei_knm2),
                *(Backbone(*positive), Backbone(*negative), self.w_kn_per_m),
            )


class _Damping(Settings):
    ratio: float = Field(default=0.05, ge=0, lt=1)
    modes: tuple[PositiveInt, PositiveInt] = (1, 2)


class _BuildingFile(Settings):
    storey_heights_m: tuple[PositiveFloat, ...]
    floor_masses_t: tuple[_PositiveKilo, ...]
    bays_m: tuple[PositiveFloat, ...]
    members: Table[_MemberRow]
    hinge: HingeLaw = "bilinear"
    damping: _Damping = _Damping()
    p_delta: bool = False
    base_stiffness_knm_per_rad: _PositiveKilo | None = None

    @field_validator("members", mode="before")
    @classmethod
    def _table_in_place(cls, value: Any) -> Any:
        if not isinstance(value, str) or "\n" not in value.strip():
            return value
        rows = csv.DictReader(value.strip().splitlines(), restkey="(no heading)")
        headings = [heading.strip() for heading in rows.fieldnames or ()]
        if repeated := [heading for heading in headings if heading and headings.count(heading) > 1]:
            raise InputError(f"column '{repeated[0]}' appears twice")
        return [
            {k.strip(): str(v).strip() for k, v in row.items() if v and v != " "} for row in rows
        ]


def read_building(path: Path | str) -> Building:
    """Read and check a building file."""
    file = read_settings(path, _BuildingFile)
    building = Building(
        storey_heights=file.storey_heights_m,
        floor_masses=file.floor_masses_t,
        bays=file.bays_m,
        members=tuple(member for row in file.members for member in row.members(len(file.bays_m))),
        hinge=file.hinge,
        damping_ratio=file.damping.ratio,
        damping_modes=file.damping.modes,
        p_delta=file.p_delta,
        base_stiffness=file.base_stiffness_knm_per_rad or math.inf,
    )
    try:
        check_building(building)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    present = {(member.frame, member.storey, member.kind) for member in building.members}
    for frame, storey, _ in sorted(present):
        if building.bays and (frame, storey, "beam") not in present:
            message = f"{path}: frame {frame}, storey {storey} has columns but no beams"
            warnings.warn(message, InputWarning, stacklevel=2)
    return building


def write_building(building: Building, path: Path | str) -> None:
    """Write one self-contained file, from which `read_building` returns an equal building."""
    masses = (_from_si(mass) for mass in building.floor_masses)
    lines = [
        f"storey_heights_m: {_list(map(float, building.storey_heights))}",
        f"floor_masses_t: {_list(map(_yaml_number, masses))}",
        f"bays_m: {_list(map(float, building.bays))}",
        f"hinge: {building.hinge}",
        f"damping: {{ratio: {float(building.damping_ratio)}, "
        f"modes: {_list(building.damping_modes)}}}",
        f"p_delta: {'true' if building.p_delta else 'false'}",
    ]
    if math.isfinite(building.base_stiffness):
        lines.append(
            f"base_stiffness_knm_per_rad: {_yaml_number(_from_si(building.base_stiffness))}"
        )
    lines += ["members: |", "  " + ",".join(_MemberRow.model_fields)]
    lines += ["  " + ",".join(map(str, _cells(member))) for member in building.members]
    write_text(Path(path), "\n".join(lines) + "\n")


def _cells(member: Member) -> Iterator[Any]:
    yield from (member.frame, member.kind, member.storey, member.position)
    yield from map(_from_si, (member.axial_stiffness, member.bending_stiffness))
    for side in (member.positive, member.negative):
        yield from (_from_si(side.yield_moment), _from_si(side.hardening), side.failure_rotation)
    yield _from_si(member.load)


def _yaml_number(text: str) -> str:
    """In quotes if it has digits that YAML would round off before the change of unit."""
    return text if Decimal(repr(float(text))) == Decimal(text) else f'"{text}"'


def _list(values: Iterable[Any]) -> str:
    return f"[{', '.join(map(str, values))}]"
