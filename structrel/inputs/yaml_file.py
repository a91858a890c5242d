"""Read YAML as people mean it: 1e-3 is a number, `no` and 1985-09-19 are text."""

import re
from pathlib import Path
from typing import Any

import yaml

from structrel.errors import InputError
from structrel.inputs.text import read_text

MAX_YAML_BYTES = 5_000_000
MAX_DEPTH = 40
MAX_VALUES = 500_000
"""Counted with every alias expanded."""

_TAG = "tag:yaml.org,2002:"
_SCALARS = {
    "null": r"~|null|Null|NULL|",
    "bool": r"true|True|TRUE|false|False|FALSE",
    "int": r"[-+]?(0|[1-9][0-9]{0,99})",
    "float": r"[-+]?(([0-9]+\.[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?|[0-9]+[eE][-+]?[0-9]+"
    r"|\.(inf|Inf|INF))|\.(nan|NaN|NAN)",
    "merge": r"<<",
}
_COMMA_IN_NUMBER = re.compile(r"\d,\d")


def read_yaml(path: Path | str) -> Any:
    """The one document of a YAML file. A duplicate key is an error."""
    text = read_text(path, MAX_YAML_BYTES)
    text = re.sub(r"(?<=[:,-])\t+|\t[ \t]*(?=#|$)", " ", text, flags=re.MULTILINE)
    try:
        return yaml.load(text, _Loader)
    except yaml.MarkedYAMLError as error:
        cause = ", ".join(part for part in (error.context, error.problem) if part)
        if "'\\t'" in cause:
            cause = "YAML does not allow a tab here; indent with spaces"
        elif "double-quoted" in cause and "escape" in cause:
            cause += "; write a Windows path with / or in single quotes"
        line = error.problem_mark.line + 1 if error.problem_mark else 1
        raise InputError(f"{path}, line {line}: {cause}") from None
    except (yaml.YAMLError, ValueError, OverflowError) as error:
        raise InputError(f"{path}: is not YAML: {str(error).splitlines()[0]}") from None


class _Loader(yaml.SafeLoader):
    """Checks each node as it is composed, before an alias can multiply it."""

    yaml_implicit_resolvers = {
        None: [(_TAG + name, re.compile(f"({form})$")) for name, form in _SCALARS.items()]
    }

    def __init__(self, text: str) -> None:
        super().__init__(text)
        self._text = text
        self._depth = 0
        self._values = 0
        self._extents: dict[yaml.Node, tuple[int, int]] = {}  # values and levels in each node

    def compose_node(self, parent: Any, index: Any) -> Any:
        event = self.peek_event()
        if getattr(event, "tag", None) not in (None, _TAG + "str"):
            raise _problem(event, f"tags such as {event.tag} are not supported")
        if self._depth >= MAX_DEPTH:
            raise _problem(event, f"nested deeper than the limit of {MAX_DEPTH} levels")
        values_before = self._values
        self._depth += 1
        node = super().compose_node(parent, index)
        self._depth -= 1
        assert node is not None
        if not isinstance(event, yaml.AliasEvent):
            self._values += 1
            levels = 1 + max((self._extents[child][1] for child in _children(node)), default=0)
            self._extents[node] = (self._values - values_before, levels)
            self._check(node)
        elif node in self._extents:
            self._values += self._extents[node][0]
        else:
            raise _problem(event, "this alias refers to the value that contains it")
        if self._depth + self._extents[node][1] > MAX_DEPTH:
            raise _problem(event, f"nested deeper than the limit of {MAX_DEPTH} levels")
        if self._values > MAX_VALUES:
            raise _problem(event, f"more than the limit of {MAX_VALUES:,} values, with aliases")
        return node

    def _check(self, node: yaml.Node) -> None:
        if isinstance(node, yaml.MappingNode):
            _check_keys(node)
        elif isinstance(node, yaml.SequenceNode) and node.flow_style:
            _check_commas(node, self._text)


def _children(node: yaml.Node) -> list[yaml.Node]:
    if isinstance(node, yaml.MappingNode):
        return [child for pair in node.value for child in pair]
    return node.value if isinstance(node, yaml.SequenceNode) else []


def _check_keys(mapping: yaml.MappingNode) -> None:
    lines: dict[str, int] = {}
    for key, _ in mapping.value:
        if not isinstance(key, yaml.ScalarNode):
            raise _problem(key, "a key must be a name or a number")
        if key.value in lines:
            raise _problem(key, f"duplicate key '{key.value}', first on line {lines[key.value]}")
        lines[key.value] = key.start_mark.line + 1


def _check_commas(sequence: yaml.SequenceNode, text: str) -> None:
    """[0,5, 1,5] is four numbers to YAML and two to whoever wrote it."""
    if all(isinstance(item, yaml.ScalarNode) and not item.style for item in sequence.value):
        written = text[sequence.start_mark.index : sequence.end_mark.index]
        if re.fullmatch(r"[-+\d,\s\[\]]*", written) and ", " in written:
            items = re.split(r",\s", written)
            if _COMMA_IN_NUMBER.search(written) and all(item.count(",") <= 1 for item in items):
                raise _problem(
                    sequence,
                    "this list seems to have decimal commas; write decimals with a point, "
                    "and a space after each comma that separates values",
                )


def _problem(place: Any, cause: str) -> yaml.MarkedYAMLError:
    return yaml.MarkedYAMLError(problem=cause, problem_mark=place.start_mark)
