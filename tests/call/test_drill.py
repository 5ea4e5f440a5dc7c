import pytest

from bot.drill.headless import play
from bot.drill.scenarios import all_scenarios
from bot.errors import SetupError
from tests.support import pdf_text

SHEET = "name,agency,acres,contained\nAlder Flat,USFS,120000,5\nBirch Gap,BLM,900,60\nCedar Knob,NPS,,\n"


@pytest.mark.exhaustive
def test_the_siege_ranks_a_files_fires_and_writes_its_forms(tmp_path):
    (tmp_path / "fires.csv").write_text(SHEET)
    transcript = []
    written = play(all_scenarios()["siege"], tmp_path / "fires.csv", tmp_path / "out", transcript.append)
    listed = pdf_text(next(path for path in written if "macs-430" in path.name and path.suffix == ".pdf").read_bytes())
    assert listed.index("1 Alder Flat") < listed.index("2 Birch Gap") < listed.index("3 Cedar Knob")
    assert "EXERCISE" in listed
    assert any("429" in path.name for path in written)
    assert "Minutes: CalMAC conference call" in "\n".join(transcript)


def test_a_file_that_is_no_incident_file_stops_the_drill_with_the_cause(tmp_path):
    (tmp_path / "login.json").write_text("<!DOCTYPE html><title>Sign in</title>")
    with pytest.raises(SetupError, match="--incidents cannot be read"):
        play(all_scenarios()["siege"], tmp_path / "login.json", tmp_path / "out", lambda line: None)
