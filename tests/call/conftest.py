import pytest

from tests.copies import copied


@pytest.fixture
@copied
def matrix(calmac):
    """An open 429 with three fires that have no reported facts."""
    for fire in ("Creek, USFS, south", "Glass, CAL FIRE, north", "Zogg, CAL FIRE, north"):
        calmac.coordinator.runs(f"/macs incident add {fire}")
    return calmac.coordinator.runs("/macs 429")
