import pytest

from tests.copies import copied
from tests.preposition.area import Area


@pytest.fixture
@copied
def area(stage):
    return Area(stage)


@pytest.fixture
@copied
def out(area):
    """A severe event, approved at 0900 for 12 hours, with E-1 (engines), E-2 (dozers) and C-1 filled."""
    area.approved()
    area.dispatch.replies(area.order, "E-1 filled XSB 1501C\nE-2 filled XSB 1590L\nC-1 filled XSB Crew 4")
    return area
