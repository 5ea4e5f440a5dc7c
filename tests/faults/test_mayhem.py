"""Two seeds of the kill run. `make faults` runs many more."""

import pytest

from tests.faults.mayhem import differences, play_through


@pytest.mark.parametrize(("play", "seed"), [pytest.param("call", 1, marks=pytest.mark.exhaustive), ("activation", 2)])
def test_a_troubled_run_ends_as_a_quiet_one_does(database_url, tmp_path, play, seed):
    (tmp_path / "quiet").mkdir()
    quiet, _ = play_through(play, f"sqlite:///{tmp_path}/quiet/macs.db", tmp_path / "quiet")
    assert "'state': 'adopted'" in quiet[-1]["status"]
    assert "'state': 'open'" not in quiet[-1]["status"]
    troubled, met = play_through(play, database_url, tmp_path, seed)
    assert met["kills"] >= 4
    assert not (difference := next(differences(quiet, troubled), None)), difference
