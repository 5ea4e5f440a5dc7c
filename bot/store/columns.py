"""What the tables share."""

from enum import StrEnum
from typing import Any

from pydantic import TypeAdapter
from sqlalchemy import JSON, BigInteger, Dialect, Index, TypeDecorator
from sqlmodel import AutoString, Field, SQLModel

SQLModel.metadata.naming_convention = {
    "ix": "ix_%(table_name)s_%(column_0_N_name)s",
    "uq": "uq_%(table_name)s_%(column_0_N_name)s",
    "fk": "fk_%(table_name)s_%(column_0_name)s",
    "pk": "pk_%(table_name)s",
}


class Shaped(TypeDecorator[Any]):
    """JSON that is read back as the given type, such as a frozen dataclass from `core`."""

    impl = JSON
    cache_ok = True

    def __init__(self, shape: Any) -> None:
        super().__init__()
        self.shape = shape
        self._adapter = TypeAdapter(shape)

    def process_bind_param(self, value: Any, dialect: Dialect) -> Any:
        return self._adapter.dump_python(value, mode="json")

    def process_result_value(self, value: Any, dialect: Dialect) -> Any:
        return self._adapter.validate_python(value)


def shaped(shape: Any, **options: Any) -> Any:
    """A JSON column. Only assignment is saved: a change made in place is not seen."""
    column_type: Any = Shaped(shape)
    return Field(sa_type=column_type, **options)


class _EnumText(TypeDecorator[StrEnum]):
    """Plain text in the database, with no constraint, so that a new member needs no migration."""

    impl = AutoString
    cache_ok = True

    def __init__(self, members: type[StrEnum]) -> None:
        super().__init__()
        self.members = members

    def process_bind_param(self, value: StrEnum | None, dialect: Dialect) -> str | None:
        return None if value is None else self.members(value).value

    def process_result_value(self, value: Any, dialect: Dialect) -> StrEnum | None:
        return None if value is None else self.members(value)


def enum(members: type[StrEnum], **options: Any) -> Any:
    """A text column that holds one of a `StrEnum`'s values. Those values are stored, so they never change."""
    column_type: Any = _EnumText(members)
    return Field(sa_type=column_type, **options)


def big(**options: Any) -> Any:
    """A 64-bit integer, such as a stamp."""
    return Field(sa_type=BigInteger, **options)


def index(model: type[SQLModel], *columns: str, unique: bool = False) -> None:
    table = SQLModel.metadata.tables[str(model.__tablename__)]
    Index(None, *(table.c[column] for column in columns), unique=unique)


class Row(SQLModel):
    # An id is never used again, so an old button cannot name a new record.
    __table_args__: Any = {"sqlite_autoincrement": True}

    id: int = Field(default=None, primary_key=True)


class Record(Row):
    """A row that belongs to one group. `WritableRepository.add` fills in which."""

    group_id: int = Field(default=None, foreign_key="macs_group.id", index=True)
