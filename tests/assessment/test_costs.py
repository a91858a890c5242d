from pathlib import Path

import pytest

from structrel.errors import InputError
from structrel.inputs.settings import validate
from structrel.inputs.yaml_file import read_yaml
from structrel.studies.seismic.settings.prices import CostSettings

STUDY = Path(__file__).parents[2] / "config" / "avila2013" / "study.yaml"


def thesis_costs():
    return validate(CostSettings, read_yaml(STUDY)["costs"], STUDY)


def test_real_wage_factors_of_thesis_tables_c13_to_c17():
    factors = [wage.real / wage.base for wage in thesis_costs().real_wages().values()]
    assert factors == pytest.approx([1.72052, 1.69238, 1.75265, 1.70777, 1.68468], abs=1e-5)


def test_unit_prices_carried_unrounded():
    prices, _ = thesis_costs().priced()
    found = [prices[card] for card in ("ACE-001", "CON-001", "CON-002")]
    assert found == pytest.approx([17.38597, 1104.3091, 1387.8091], abs=1e-4)


def test_steel_with_the_helpers_real_wage():
    data = thesis_costs().model_dump()
    for line in data["cards"]:
        line["priced_at"] = line["priced_at"].replace("base_wage", "price")
    prices, _ = CostSettings.model_validate(data).priced()
    assert prices["ACE-001"] == pytest.approx(18.4235, abs=1e-4)


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        ([("A", "B"), ("B", "A")], "use each other"),
        ([("A", "sand")], "card 'A': 'sand' has no price"),
        ([("cement", "cement")], "'cement' appears 2 times"),
    ],
)
def test_cards_that_cannot_be_priced(lines, message):
    cards = [{"card": card, "item": item, "quantity": 1} for card, item in lines]
    with pytest.raises(InputError, match=message):
        validate(CostSettings, {"prices": [{"item": "cement", "price": 1}], "cards": cards}, STUDY)
