"""What every part of a plan shares."""

from collections.abc import Mapping

from pydantic import BaseModel, ConfigDict, ValidationInfo, field_validator


class Part(BaseModel):
    """The base of every section of a plan. An unknown key is refused, so that a typo does not pass as a default."""

    model_config = ConfigDict(frozen=True, extra="forbid", str_strip_whitespace=True)

    @field_validator("*")
    @classmethod
    def _says_something(cls, value: object, info: ValidationInfo) -> object:
        """Names are compared without punctuation, so one with no letter or digit is as good as empty."""
        if value == "" == cls.model_fields[str(info.field_name)].default:
            return value
        for each in value if isinstance(value, tuple | Mapping) else [value]:
            if isinstance(each, str) and not any(map(str.isalnum, each)):
                raise ValueError(f"{each!r} has no letter or digit" if each else "this cannot be empty")
        return value
