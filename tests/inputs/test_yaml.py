import pytest
from hypothesis import given, settings

from structrel.errors import InputError
from structrel.inputs.yaml_file import read_yaml
from tests.damage import damaged

TEXT = """name: Peñón
common: &common {step: 1e-3, code: no}
other:
  <<: *common
  date: 1985-09-19
  storeys: [5, 010, 1.5]
"""
COMMON = {"step": 0.001, "code": "no"}
MEANT = {
    "name": "Peñón",
    "common": COMMON,
    "other": {**COMMON, "date": "1985-09-19", "storeys": [5, "010", 1.5]},
}
DOUBLINGS = "a0: &a0 [1, 1]\n" + "".join(f"a{n + 1}: &a{n + 1} [*a{n}, *a{n}]\n" for n in range(30))


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    path = tmp_path_factory.mktemp("yaml") / "study.yaml"

    def save_and_read(content):
        path.write_bytes(content)
        return read_yaml(path)

    return save_and_read


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize(
    ("old", "new"), [("\n", "\n"), ("\n", "\t\r\n"), (": ", ":\t"), (" ", "\u00a0")]
)
def test_yaml_is_read_as_people_mean_it(read, encoding, old, new):
    assert read(TEXT.replace(old, new).encode(encoding)) == MEANT


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a: 1\nb: 2\na: 3\n", "line 3: duplicate key 'a', first on line 1"),
        ("a:\n\tb: 1\n", "line 2: .* indent with spaces"),
        ("a: [0,5, 1,5]\n", "decimal commas"),
        ('a: "C:\\Users\\me"\n', "write a Windows path with /"),
        ("a: !!python/name:len\n", "tags"),
        ("a: &a [*a]\n", "refers to the value that contains it"),
        ("[" * 5000, "limit of 40 levels"),
        (DOUBLINGS, "limit of 500,000 values"),
    ],
    ids=lambda value: value[:20],
)
def test_mistakes_and_excess_are_refused_by_name(read, text, message):
    with pytest.raises(InputError, match=f"study.yaml.*{message}"):
        read(text.encode())


@pytest.mark.filterwarnings("ignore::structrel.errors.InputWarning")
@settings(max_examples=300)
@given(damaged(TEXT.encode()))
def test_damaged_yaml_gives_plain_values_or_our_error(read, content):
    try:
        assert isinstance(read(content), dict | list | str | float | int | None)
    except InputError as error:
        assert "study.yaml" in str(error)
