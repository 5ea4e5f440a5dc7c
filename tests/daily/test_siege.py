"""The default drill, from its first roll call to its last order."""

from tests.support import pdf_text


def test_the_siege_covers_two_days_and_writes_every_form(drill):
    played = drill("siege")
    files, transcript = {path.name: path for path in played.files}, played.transcript
    for word in ("405", "422", "423", "428g", "429", "430", "briefing", "minutes"):
        name = max(name for name in files if name.startswith(f"macs-{word}-") and name.endswith(".pdf"))
        assert "2027-08-20" in name and "EXERCISE" in pdf_text(files[name].read_bytes())
    assert {path.suffix for path in files.values()} >= {".xlsx", ".png", ".ics"}
    assert any("They concurred by voice" in line for line in transcript if line.startswith(">"))
    assert not any("was not sent" in line for line in transcript)
