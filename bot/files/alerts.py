"""Red Flag Warnings in the National Weather Service's alert JSON."""

from datetime import datetime
from typing import Any

from core.reading.red_flags import codes_in, counties_in
from core.reading.typed import storable
from core.red_flags import COUNTY_BY_CODE, OFFICES, Bulletin, Bulletins


def alerts_in(document: Any) -> list[dict[str, Any]] | None:
    """The alerts of a collection or of a single feature, or None if it is some other JSON."""
    if not isinstance(document, dict | list):
        return None
    items = document if isinstance(document, list) else document.get("features", document.get("@graph", [document]))
    if not isinstance(items, list):
        return None
    fields = (item.get("properties", item) for item in items if isinstance(item, dict))
    alerts = [each for each in fields if isinstance(each, dict) and "event" in each and "areaDesc" in each]
    is_quiet_day = not items and isinstance(document, dict) and "watches" in str(document.get("title"))
    return alerts if alerts or is_quiet_day else None


def read_alerts(alerts: list[dict[str, Any]], now: datetime) -> Bulletins:
    found, skipped, others = [], [], 0
    for alert in alerts:
        event, place = _text(alert, "event").lower(), _text(alert, "areaDesc").replace(";", ",")
        if event == "fire weather watch":
            skipped.append(f"{place[:60]}: a Fire Weather Watch, which is not a warning")
        elif event != "red flag warning":
            others += 1
        elif _text(alert, "status").lower() not in ("", "actual") or any(c.is_test for c in codes_in(_vtec(alert))):
            skipped.append(f"{place[:60]}: a test message")
        elif bulletin := _bulletin(alert, place, now):
            found.append(bulletin)
        else:
            skipped.append(f"{place[:60]}: the warning gives no end")
    rest = [f"{others:,} of the alerts: not about fire weather"] if others else []
    return Bulletins(tuple(found), (*skipped, *rest))


def _bulletin(alert: dict[str, Any], place: str, now: datetime) -> Bulletin | None:
    code = next((each for each in codes_in(_vtec(alert)) if each.is_warning), None)
    issued = _moment(_text(alert, "sent")) or now
    canceled = code.canceled if code else _text(alert, "messageType").lower() == "cancel"
    # `expires` is only when the next message is due.
    ends = _moment(_text(alert, "ends")) or (code and code.ends)
    ends = ends or _moment("".join(_listed(alert, "parameters", "eventEndingTime")[:1]))
    if not (ends or canceled):
        return None
    counties = (COUNTY_BY_CODE.get(same[-5:]) for same in _listed(alert, "geocode", "SAME"))
    coded = tuple(dict.fromkeys(filter(None, counties)))
    return Bulletin(
        event=code.event if code else _text(alert, "senderName"),
        issued=issued,
        begins=_moment(_text(alert, "onset")) or (code.begins if code else None),
        ends=ends or issued,
        cancelled=canceled,
        headline=_text(alert, "headline")[:400] or "Red Flag Warning",
        place=place[:1000],
        zones=tuple(_listed(alert, "geocode", "UGC")),
        counties=coded or counties_in(place),
        gacc=OFFICES.get(code.office, ("", ""))[1] if code and not coded else "",
        text=_text(alert, "description"),
    )


def _text(alert: dict[str, Any], key: str) -> str:
    return storable(str(alert.get(key) or "")[:4000]).strip()


def _listed(alert: dict[str, Any], group: str, key: str) -> list[str]:
    values = alert[group].get(key) if isinstance(alert.get(group), dict) else None
    return [storable(str(value)[:80]) for value in values[:500]] if isinstance(values, list) else []


def _vtec(alert: dict[str, Any]) -> str:
    return " ".join(_listed(alert, "parameters", "VTEC"))


def _moment(text: str) -> datetime | None:
    try:
        found = datetime.fromisoformat(text)
    except ValueError:
        return None
    return found if found.tzinfo and 1990 < found.year < 2200 else None
