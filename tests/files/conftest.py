import pytest

from tests.copies import copied


@pytest.fixture
@copied
def matrix(calmac):
    return calmac.coordinator.runs("/macs 429")
