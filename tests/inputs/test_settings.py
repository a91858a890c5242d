from dataclasses import dataclass
from typing import Annotated, Literal

import pytest
from pydantic import Field, PositiveFloat

from structrel.errors import InputError
from structrel.inputs.settings import InputPath, Settings, read_settings, validate
from structrel.inputs.tables import Table


@dataclass(frozen=True)
class Options:
    damping: float = 0.05

    def __post_init__(self):
        if self.damping >= 1:
            raise InputError("damping must be below 1")


class Normal(Settings):
    distribution: Literal["normal"]
    mean: float
    std: PositiveFloat


class Uniform(Settings):
    distribution: Literal["uniform"]
    lower: float
    upper: float


class Building(Settings):
    building: str
    period_s: PositiveFloat
    drawing: InputPath | None = None


class Study(Settings):
    name: str = "study"
    options: Options = Options()
    variables: dict[str, float | Normal | Uniform] = {}
    tagged: list[Annotated[Normal | Uniform, Field(discriminator="distribution")]] = []
    buildings: Table[Building] | None = None


def problems_of(data, source="study.yaml"):
    with pytest.raises(InputError) as caught:
        validate(Study, data, source)
    return list(caught.value.problems)


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ({"nmae": "a"}, "nmae: unknown key; did you mean 'name'?"),
        ({"options": {"dampng": 1}}, "options.dampng: unknown key; did you mean 'damping'?"),
        ({"options": {"damping": 2}}, "options: damping must be below 1"),
        ({"options": {"damping": float("nan")}}, "options.damping: should be a finite number"),
        ({"options": {"damping": "0,05"}}, "options.damping: should be a number, not '0,05'; w"),
        ({"variables": {"R": "big"}}, "variables.R: should be a number or keys with values, not"),
        (
            {"variables": {"R": {"distribution": "uniform", "lower": 0, "upper": 1, "uper": 1}}},
            "variables.R.uper: unknown key; did you mean 'upper'?",
        ),
        (
            {"variables": {"R": {"distribution": "normal", "mean": 0, "std": -1}}},
            "variables.R.std: should be greater than 0, not -1",
        ),
        (
            {"tagged": [{"distribution": "normal", "mean": 0, "std": 1, "x": 1}]},
            "tagged[0].x: unknown key; the choices are distribution, mean, std",
        ),
        (
            {"tagged": [{"distribution": "norml"}]},
            "tagged[0]: unknown 'distribution' 'norml'; did you mean 'normal'?",
        ),
        ({"buildings": "absent.csv"}, "buildings: no such file: absent.csv"),
        ({"buildings": [{"building": "a"}]}, "buildings[0].period_s: is required"),
        (None, "should be keys with values, but is empty"),
    ],
)
def test_one_mistake_gives_one_message_with_its_place(data, message):
    (problem,) = problems_of(data)
    assert problem.startswith(f"study.yaml: {message}")


def test_a_table_is_found_beside_its_settings_and_survives_a_round_trip(tmp_path):
    (tmp_path / "tables").mkdir()
    (tmp_path / "tables/plan.txt").touch()
    (tmp_path / "tables/b.csv").write_text("building,period_s,drawing\n5,0.7,plan.txt\n", "utf-8")
    (tmp_path / "study.yaml").write_text("name: 5\nbuildings: tables\\b.csv\n", "utf-8")
    study = read_settings(tmp_path / "study.yaml", Study)
    assert study.name == "5"
    assert study.buildings == [
        Building(building="5", period_s=0.7, drawing=tmp_path / "tables/plan.txt")
    ]
    assert Study.model_validate(study.model_dump(mode="json")) == study


def test_bad_cells_and_bad_keys_are_reported_together(tmp_path):
    table = tmp_path / "b.csv"
    table.write_text("building,period_s\na,x\n\nb,-1\n", "utf-8")
    assert problems_of({"buildings": "b.csv", "nam": 1}, tmp_path / "s.yaml") == [
        f"{table}, line 2, column period_s: should be a number, not 'x'",
        f"{table}, line 4, column period_s: should be greater than 0, not -1.0",
        f"{tmp_path / 's.yaml'}: nam: unknown key; did you mean 'name'?",
    ]


def test_the_schema_offers_a_table_as_a_path():
    assert Study.model_json_schema()["properties"]["buildings"]["anyOf"][0]["type"] == "string"
