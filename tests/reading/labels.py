"""Model-written, model-labelled phrases, and the short notation of their labels.

A case is `text ⇒ label`, with ⏎ for a new line and ⇥ for a tab. `ask` is a question and nothing recorded, `chatter`
is neither, and `unrecorded` leaves the question open (before values, it allows a question in their place).
Otherwise the label lists what is read, parted by semicolons:

    405    engine.3 a12 v4 A1 V2 o3    assigned, available, their strike teams, open; also `no change`, `drawdown 2`
    429    Creek A545 B1=4             a section or a criterion; `Creek* …` is projected; also `Creek ok`, `all ok`,
                                       and `Creek needs WE.3 4 ST + HC`
    needs  WE.3 4 ST                   code, type, count and whether in strike teams
"""

from collections import Counter
from pathlib import Path

from core.criteria import section
from core.reading.figures import read_figures
from core.reading.needs import read_needs
from core.reading.ratings import read_ratings
from core.reading.typed import plain

FORMS = ("405", "429", "needs")
INCIDENTS = {
    "Creek": "Creek Fire",
    "Glass": "Glass Fire",
    "Zogg": "Zogg Fire",
    "August": "August Complex",
    "Salmon": "Red Salmon Complex",
    "Bank": "Red Bank Fire",
    "36": "Fire 36",
    "SQF": "SQF Complex Fire (Castle and Shotgun Fires)",
    "Butte": "Butte/Tehama/Glenn Lightning Complex (Elkhorn Fire)",
}
_SHORT = {name: short for short, name in INCIDENTS.items()}
_LETTERS = {"assigned": "a", "available": "v", "assigned_teams": "A", "available_teams": "V", "open": "o"}


def cases(form):
    """Each is its batch, its text and its label."""
    batch = ""
    for line in (Path(__file__).parent / "phrases" / f"{form}.txt").read_text(encoding="utf-8").split("\n"):
        if line.startswith("# "):
            batch = line[2:]
        elif line:
            text, label = line.rsplit(" ⇒ ", 1)
            yield batch, text.replace("⏎", "\n").replace("⇥", "\t"), label


def read(form, text):
    if form == "429":
        return read_ratings(plain(text), list(INCIDENTS.values()))
    return (read_figures if form == "405" else read_needs)(plain(text))


def _need(need):
    return " ".join(
        filter(None, (need.code + f".{need.type}" * bool(need.type), str(need.count or ""), "ST" * need.teams))
    )


def facts(form, reading):
    if form == "needs":
        return Counter(map(_need, reading.needs))
    found = []
    if form == "405":
        for figure in reading.figures:
            name = figure.kind + f".{figure.type}" * bool(figure.type)
            found += [f"{name} {_LETTERS[count]}{number}" for count, number in figure.stated.items()]
        return Counter(
            found + ["no change"] * reading.no_change + [f"drawdown {reading.drawdown}"] * bool(reading.drawdown)
        )
    for rating in reading.ratings:
        name = _SHORT[rating.incident] + "*" * (rating.period == "projected")
        found += [f"{name} {code}={number}" for code, number in rating.values.items()]
    for each in reading.needs:
        name = _SHORT[each.incident] + "*" * (each.period == "projected")
        found.append(f"{name} {'also ' * each.adds}needs {' + '.join(map(_need, each.needs)) or 'none'}")
    return Counter(found + [f"{_SHORT[name]} ok" for name in reading.oks] + ["all ok"] * reading.all_ok)


def labeled(form, label):
    found = []
    for part in label.split("; "):
        name, *words = part.split()
        if part in ("ask", "chatter", "unrecorded"):
            continue
        if form == "needs" or name in ("no", "drawdown") or {"ok", "needs"} & set(words):
            found.append(part)
            continue
        for word in words:
            if form == "405" or "=" in word:
                found.append(f"{name} {word}")
            else:
                found += [f"{name} {code}={digit}" for code, digit in zip(section(word[0]), word[1:], strict=True)]
    return Counter(found)


def verdict(form, text, label):
    """`right`, `misread`, `asked needlessly` or `passed over`."""
    reading = read(form, text)
    found, wanted, asked = facts(form, reading), labeled(form, label), bool(reading.questions)
    if not found <= wanted:
        return "misread"
    if "unrecorded" in label and (found == wanted or asked):
        return "right"
    if found == wanted and asked == ("ask" in label.split("; ")):
        return "right"
    return "asked needlessly" if asked else "passed over"
