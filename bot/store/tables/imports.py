"""Imports of incidents, the feeds' own reports, and Red Flag Warnings."""

from datetime import datetime

from sqlmodel import Field

from bot.store.columns import Record, index, shaped
from core.incidents import Report
from core.merging import ImportSummary
from core.red_flags import Bulletin


class Import(Record, table=True):
    """One file, or one reading of a feed. `source` is the `ts` of the reply that brought it, if one did."""

    __tablename__ = "incident_import"

    title: str
    source: str = ""
    at: datetime
    outcome: ImportSummary = shaped(ImportSummary)
    withdrawn: bool = False


class FeedReport(Record, table=True):
    """One feed's latest report on an incident. `previous` is kept so that the import can be withdrawn."""

    __tablename__ = "filing"

    incident_id: int = Field(foreign_key="incident.id", index=True)
    import_id: int | None = Field(default=None, foreign_key="incident_import.id")
    report: Report = shaped(Report)
    previous: Report | None = shaped(Report | None, default=None)


class ImportDoubt(Record, table=True):
    """An imported report that may be about one of the `maybe` incidents. It waits for a coordinator's `answer`."""

    __tablename__ = "import_doubt"

    import_id: int = Field(foreign_key="incident_import.id")
    report: Report = shaped(Report)
    maybe: tuple[int, ...] = shaped(tuple[int, ...])
    why: str
    answer: str = ""


class Feed(Record, table=True):
    """How the last reading of one of the operator's feeds went."""

    title: str
    read: datetime | None = None
    error: str = ""


class RedFlagNotice(Record, table=True):
    """A bulletin as the group received it. `ended` is true if a coordinator ended the warning early."""

    __tablename__ = "red_flag_notice"

    bulletin: Bulletin = shaped(Bulletin)
    areas: tuple[str, ...] = shaped(tuple[str, ...])
    source: str = ""
    at: datetime
    ended: bool = False


index(RedFlagNotice, "group_id", "at")
