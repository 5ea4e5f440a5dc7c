"""Every Python name that a release offered still works at its old path."""

import gzip
import inspect
import json
from importlib import import_module
from pathlib import Path

import pytest

KEPT = sorted(Path(__file__).parent.glob("fixtures/surface-*.json.gz"))


def fault_in(name, parameters):
    module, _, path = name.partition(":")
    first, _, member = path.partition(".")
    try:
        thing = getattr(import_module(module), first)
        if member and any(member in inspect.get_annotations(each) for each in inspect.getmro(thing)):
            return None  # a field, which only an instance has
        thing = getattr(thing, member) if member else thing
    except (ImportError, AttributeError) as error:
        return f"{name}: {error}"
    if parameters:
        taken = inspect.signature(thing.__init__ if inspect.isclass(thing) else thing).parameters
        if lost := set(parameters) - set(taken):
            return f"{name} no longer takes {sorted(lost)}"
    return None


@pytest.mark.parametrize("kept", KEPT, ids=lambda path: path.name)
def test_every_released_name_and_parameter_is_still_there(kept):
    offered = json.loads(gzip.decompress(kept.read_bytes()))
    assert len(offered) > 2_000
    faults = [fault for name, parameters in offered.items() if (fault := fault_in(name, parameters))]
    assert not faults, "\n".join(faults)
