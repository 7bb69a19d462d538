"""One `[[rules]]` entry of the project file."""

import re
from typing import Literal

from pydantic import BaseModel, ConfigDict, Field, ValidationInfo, field_validator, model_validator

from ifcdesign.read.typed import folded, shown, spelled, suggestion
from ifcdesign.structure.quantities import QUANTITIES

_TEXT_QUANTITY = "grade"
_SIDES = ("utilisation", "demand", "resistance")


class OfficeRule(BaseModel):
    """With a `check`, the `quantity` is a figure of that check."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)

    select: str
    kind: tuple[Literal["column", "beam", "wall", "brace", "slab", "footing", "pile"], ...] = ()
    material: Literal["concrete", "steel"] | None = None
    check: str | None = None
    quantity: str = Field(max_length=100)
    min: float | None = None
    max: float | None = None
    one_of: tuple[str, ...] = ()
    message: str = Field(max_length=1000)
    name: str | None = Field(None, max_length=60)

    @field_validator("quantity")
    @classmethod
    def _known(cls, name: str, info: ValidationInfo) -> str:
        if info.data.get("check"):
            return spelled(name, _SIDES) or name
        if known := spelled(name, QUANTITIES):
            return known
        raise ValueError(f"{shown(name)} is not a quantity. {suggestion(name, QUANTITIES)}")

    @field_validator("name")
    @classmethod
    def _fit_for_an_id(cls, name: str | None) -> str | None:
        if name and not re.fullmatch(r"\w+", folded(name)):
            raise ValueError(f"{shown(name)} cannot be part of an id. Use letters, digits and _.")
        return name and folded(name)

    @model_validator(mode="after")
    def _has_one_kind_of_limit(self) -> "OfficeRule":
        bounded = self.min is not None or self.max is not None
        if bounded == bool(self.one_of):
            raise ValueError("The rule needs one kind of limit. Give min or max or both, or else one_of.")
        if bounded and not self.check and self.quantity == _TEXT_QUANTITY:
            raise ValueError("A grade is no number. List the grades in one_of, or limit f_ck_MPa or f_y_MPa.")
        if self.min is not None and self.max is not None and self.min > self.max:
            raise ValueError("min is greater than max. Correct one of them.")
        return self
