"""Red Flag Warnings: what the National Weather Service has said, and what that leaves in effect."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime

# California's counties in the order of their FIPS codes, which are the odd numbers from 001.
COUNTIES = (
    "Alameda", "Alpine", "Amador", "Butte", "Calaveras", "Colusa", "Contra Costa", "Del Norte", "El Dorado", "Fresno",
    "Glenn", "Humboldt", "Imperial", "Inyo", "Kern", "Kings", "Lake", "Lassen", "Los Angeles", "Madera", "Marin",
    "Mariposa", "Mendocino", "Merced", "Modoc", "Mono", "Monterey", "Napa", "Nevada", "Orange", "Placer", "Plumas",
    "Riverside", "Sacramento", "San Benito", "San Bernardino", "San Diego", "San Francisco", "San Joaquin",
    "San Luis Obispo", "San Mateo", "Santa Barbara", "Santa Clara", "Santa Cruz", "Shasta", "Sierra", "Siskiyou",
    "Solano", "Sonoma", "Stanislaus", "Sutter", "Tehama", "Trinity", "Tulare", "Tuolumne", "Ventura", "Yolo", "Yuba",
)  # fmt: skip
COUNTY_BY_CODE = {f"06{2 * place + 1:03}": county for place, county in enumerate(COUNTIES)}
# The forecast offices whose part of California lies all, or nearly all, in one GACC. Monterey's and Reno's do not.
OFFICES = {
    "KLOX": ("Oxnard", "OSCC"),
    "KSGX": ("San Diego", "OSCC"),
    "KHNX": ("Hanford", "OSCC"),
    "KVEF": ("Las Vegas", "OSCC"),
    "KPSR": ("Phoenix", "OSCC"),
    "KSTO": ("Sacramento", "ONCC"),
    "KEKA": ("Eureka", "ONCC"),
    "KMFR": ("Medford", "ONCC"),
}


@dataclass(frozen=True)
class Bulletin:
    """One statement on one warning, for some of its `zones`. `event` is the same in every statement on that warning.

    `ends` is the end of the event, and never that of the message.
    """

    event: str
    issued: datetime
    ends: datetime
    begins: datetime | None = None
    cancelled: bool = False  # stored under this spelling
    headline: str = "Red Flag Warning"
    place: str = ""
    zones: tuple[str, ...] = ()
    counties: tuple[str, ...] = ()
    gacc: str = ""
    text: str = ""


@dataclass(frozen=True)
class Bulletins:
    """`skipped` says what else was there, such as a watch. `unclear` is why a warning could not be read."""

    found: tuple[Bulletin, ...] = ()
    skipped: tuple[str, ...] = ()
    unclear: str = ""


def standing(bulletins: Sequence[Bulletin], now: datetime) -> list[int]:
    """The indexes of the bulletins that are in effect or coming. In each zone, the last one issued decides."""
    last: dict[tuple[str, str], int] = {}
    for place in sorted(range(len(bulletins)), key=lambda place: (bulletins[place].issued, bulletins[place].cancelled)):
        last |= {(bulletins[place].event, zone): place for zone in bulletins[place].zones or ("",)}
    return sorted(
        place for place in set(last.values()) if not bulletins[place].cancelled and bulletins[place].ends > now
    )
