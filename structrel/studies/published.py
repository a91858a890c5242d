"""A value of a publication, and where ours is in the result tables."""

from typing import Self

from pydantic import Field, model_validator

from structrel.errors import InputError
from structrel.inputs.settings import Settings


class Published(Settings):
    source: str
    """Where the value is printed, such as Table 5.3."""
    published: float
    """The printed value."""
    tolerance: float = Field(ge=0)
    """The largest difference that counts as agreement."""
    recomputed: float | None = None
    """An independent calculation, which ours must match before the source is called wrong."""


class PublishedCell(Published):
    table: str
    """The result table that holds our value."""
    where: str
    """Picks its row: column=value; column=value."""

    @property
    def keys(self) -> dict[str, str]:
        pairs = (part.partition("=") for part in self.where.split(";"))
        return {column.strip(): value.strip() for column, _, value in pairs}

    @model_validator(mode="after")
    def _picks_a_row(self) -> Self:
        if not all(column and value for column, value in self.keys.items()):
            raise InputError(f"where: '{self.where}' must read column=value; column=value")
        return self
