import pytest

from tests.copies import copied
from tests.mica.support import County


@pytest.fixture
@copied
def county(stage):
    return County(stage)


@pytest.fixture
@copied
def storm(county):
    """Level 2 in Georgetown and Garden Valley, with three engines staged and one emergency open in each."""
    county.activated().dispatches(
        "stage 71 E61 E361", "stage 73 E51", "report 71 Main Street, water in a home", "report 73 Marshall Road, slide"
    )
    return county
