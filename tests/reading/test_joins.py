"""Two reports in one line are each read for their own incident, or asked about."""

from collections import Counter

from hypothesis import given, settings
from hypothesis import strategies as st

from tests.reading.labels import facts, labeled, read

KNOWN = {
    "Creek": ["Creek", "creek", "Creek Fire", "the Creek", "Creeek"],
    "Glass": ["Glass", "GLASS", "Galss"],
    "August": ["August Complex", "august", "Aug"],
    "Bank": ["Red Bank", "red bank fire"],
    "36": ["Fire 36"],
}
UNKNOWN = ["Bobcat", "bobcat", "Dolan Fire", "the Slater", "El Dorado", "North Complex", "Gkasd", "Red", "Fire 37"]
REPORTS = {
    "{} A1 5": "A1=5",
    "{}: A2 3, B1 2": "A2=3 B1=2",
    "{} - D2 1": "D2=1",
    "{} infrastructure 4": "B3=4",
    "{} B 1 2 3": "B123",
    "{} 1 2 1 2 1 1 1 2 2 1 4 5": "A121 B211 C1221 D45",
    "{} is a 3 on cultural": "C1=3",
    "{} gets a 2 for C3": "C3=2",
    "{} projected A3 4": "* A3=4",
    "C2 3 for {}": "C2=3",
    "economic 2 on {}": "C4=2",
    "B2 4 {}": "B2=4",
    "D1 2 ({})": "D1=2",
    "for {}, A3 1": "A3=1",
    "{} ok": "ok",
    "{} is fine": "ok",
    "{} looks good": "ok",
    "{} no change": "ok",
    "ok on {}": "ok",
    "agree with {}": "ok",
    "{} needs 2 dozers": "needs BD 2",
}
JOINTS = [", ", ", ", ", ", "; ", ". ", " and ", ", and ", " / ", "\n"]


def unknown_names(wording):
    """After a rating, other words in brackets or in lower case are its reason or its place."""
    if wording.endswith("({})"):
        return [name for name in UNKNOWN if "Fire" in name or "Complex" in name]
    return [name for name in UNKNOWN if not name.islower() or wording != "B2 4 {}"]


def some_join(random):
    """The text, what it says of known incidents, and whether it rates an unknown one."""
    names = random.sample(list(KNOWN), 2)
    if random.random() < 0.6:
        names[random.randrange(2)] = None
    texts, wanted, rates_unknown = [], Counter(), False
    for name in names:
        wording, label = random.choice(list(REPORTS.items()))
        texts.append(wording.format(random.choice(KNOWN[name] if name else unknown_names(wording))))
        if name:
            wanted += labeled("429", f"{name} {label}".replace(" *", "*"))
        rates_unknown |= not name and label != "ok"
    return random.choice(JOINTS).join(texts), wanted, rates_unknown


@settings(max_examples=400)
@given(st.randoms(use_true_random=True))
def test_joined_reports_are_read_right_or_asked_about(random):
    text, wanted, rates_unknown = some_join(random)
    reading = read("429", text)
    found = facts("429", reading)
    assert found <= wanted, text
    assert reading.questions or (found == wanted and not rates_unknown), text
