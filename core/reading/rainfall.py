"""Rainfall intensity as a forecast gives it: `0.25 in 15 min`, `half an inch per hour`, `30 min: 0.3"`."""

import re

from core.preposition.rainfall import DURATIONS, MOST_INCHES, THRESHOLDS, level_of
from core.preposition.score import Mark
from core.reading.forecast_words import tidy, without_noise
from core.reading.preposition import LONGEST, MOST_NUMBERS, SheetReading, too_long
from core.reading.typed import Choice, Question

_REWORDED = (
    (r"\bhalf[ -](?:an )?hour|\b1/2 (?:hour|hr)", "30 min"),
    (r"\b(?:a )?quarter[ -](?:of an )?hour", "15 min"),
    (r"(?:\b(?:per|an|each)|/) ?(?:hour|hr|h)\b|\bhourly", " 60 min"),
    (r"\b(?:a |1 )?half(?: of)?(?: an)?(?=[ -]inch)", "0.5"),
    (r"\b(?:a |(\d) )?quarters?(?: of an)?(?=[ -]inch)", lambda m: f"{int(m[1] or 1) / 4:g}"),
    (r"\b(?:a |(\d) )?tenths?(?: of an)?(?=[ -]inch)", lambda m: f"{int(m[1] or 1) / 10:g}"),
    (r"\b(?:(\d) )?([1-7])/([248])\b(?= ?in)", lambda m: f"{int(m[1] or 0) + int(m[2]) / int(m[3]):g}"),
    (r"\ban inch", "1 inch"),
)
_NUMBER = r"(?:\d{1,9}(?:\.\d{1,9})?|\.\d{1,9})"
_PART = re.compile(
    rf"(?P<time>{_NUMBER})[ -]?(?:(?P<hours>hours?|hrs?|h)|minutes?|mins?|m)\b"
    rf"|(?P<bound>(?:under|below|less than|<|over|above|more than|>) ?|(?<!\S)-)?"
    rf"(?P<low>{_NUMBER})(?: ?(?:-|to) ?(?P<high>{_NUMBER})(?![\d.]|[ -]?(?:min|m\b|h)))?(?P<plus>\+)?"
    r" ?(?P<metric>mm|cm)?"
)
_HOW = "Give inches in 15, 30 or 60 minutes, as in `0.25 in 15 min`."


def read_rainfall(typed: str) -> SheetReading:
    """Amounts and durations pair off in order, whichever comes first."""
    if len(typed) > LONGEST:
        return too_long(typed)
    text = tidy(typed)
    for pattern, wording in _REWORDED:
        text = re.sub(pattern, wording, text)
    reading = SheetReading()
    reading.cleared = [key for key, minutes in DURATIONS.items() if f"{minutes} min blank" in text]
    parts = list(_PART.finditer(re.sub(r"\d\d min blank", "", without_noise(text))))
    if len(parts) > MOST_NUMBERS:
        return too_long(typed)
    while parts:
        first = parts.pop(0)
        if parts and bool(first["time"]) != bool(parts[0]["time"]):
            time, amount = (first, parts.pop(0)) if first["time"] else (parts.pop(0), first)
            _read_pair(reading, time, amount)
        else:
            quote = first[0].strip()
            texts = () if first["time"] else (f"{quote} in {minutes} min" for minutes in THRESHOLDS)
            reading.questions.append(Question(quote, _HOW, tuple(Choice(text, text) for text in texts)))
    for question in reading.questions:
        reading.marks.pop(question.topic, None)
    return reading


def _read_pair(reading: SheetReading, time: re.Match[str], amount: re.Match[str]) -> None:
    minutes, quote = float(time["time"]) * (60 if time["hours"] else 1), f"{amount[0].strip()} in {time[0]}"
    if minutes not in THRESHOLDS:
        reading.questions.append(Question(quote, f"A total over that time says nothing of intensity. {_HOW}"))
        return
    key, bound = f"rain_{minutes:g}", (amount["bound"] or amount["plus"] or "").strip()
    per_inch = {"mm": 25.4, "cm": 2.54}.get(amount["metric"], 1)
    inches = round(max(float(amount["low"]), float(amount["high"] or 0)) / per_inch, 3)
    under = bound in ("under", "below", "less than", "<")
    level = level_of(int(minutes), inches - 0.0001 * under)
    mark = Mark(f"{'under ' if under else 'over ' if bound else ''}{inches:g} in", level)
    if inches > MOST_INCHES or bound == "-":
        why = f"That cannot be right. How many inches fall in {minutes:g} minutes?"
    elif bound and not under and level < 3:
        why = "That could be more than one level. Give the most that is expected."
    elif reading.marks.setdefault(key, mark) != mark:
        why = f"The rain in {minutes:g} minutes is given twice. Which is it?"
    else:
        return
    reading.questions.append(Question(quote, why, (Choice("Leave it blank", f"{minutes:g} min blank"),), key))
