"""What all records of the published results are made of."""

from typing import Annotated

from pydantic import BaseModel, BeforeValidator, ConfigDict, SerializerFunctionWrapHandler, model_serializer


def encodable(text: object) -> object:
    """Undecodable bytes in a name reach us as lone surrogates, which UTF-8 cannot hold."""
    return text.encode("utf-8", "replace").decode("utf-8") if isinstance(text, str) and not text.isascii() else text


Text = Annotated[str, BeforeValidator(encodable)]
Scalar = bool | float | str | None
Pair = tuple[float, float]
Triple = tuple[float, float, float]


class Record(BaseModel):
    model_config = ConfigDict(frozen=True, allow_inf_nan=False, use_attribute_docstrings=True, use_enum_values=True)


class Sparse(Record):
    """A key whose default is None is left out while it has no value."""

    @model_serializer(mode="wrap")
    def _without_absent(self, serialise: SerializerFunctionWrapHandler):  # type: ignore[no-untyped-def]
        # A return type would replace the fields in the JSON Schema.
        fields = type(self).model_fields
        return {key: value for key, value in serialise(self).items() if value is not None or fields[key].is_required()}
