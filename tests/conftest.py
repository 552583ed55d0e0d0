import contextlib
import os

import pytest
from hypothesis import HealthCheck, settings
from moving import LOW_INTEGER_CUTOFFS, moved

import ntt
from ntt._engines import engines

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=int(os.environ.get("NTT_TEST_EXAMPLES", "40")),
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")

ENGINES = ntt.info().engines


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Outside the tests of the engines themselves, a repeat on a slower engine is thorough."""
    for item in items:
        chosen = item.callspec.params if hasattr(item, "callspec") else {}
        engine = chosen.get("engine") or chosen.get("native_engine")
        if engine in ENGINES[1:] and item.path.parent.name != "engines":
            item.add_marker(pytest.mark.thorough)
        if engine in ENGINES[1:] and engine != "numpy":
            item.add_marker(pytest.mark.repeated)


@pytest.fixture(params=ENGINES)
def engine(request):
    """Runs a test once on each engine that this machine has."""
    with engines.using(request.param) as chosen:
        yield chosen


@pytest.fixture(params=[name for name in ENGINES if name != "numpy"])
def native_engine(request):
    with engines.using(request.param) as chosen:
        yield chosen


@pytest.fixture
def move():
    """A function that moves cutoffs for the rest of a test, on the engine then in use."""
    with contextlib.ExitStack() as stack:
        yield lambda **values: stack.enter_context(moved(**values))


@pytest.fixture
def low_cutoffs(engine, move):
    """With these, ints of a few thousand bits meet every method."""
    move(**LOW_INTEGER_CUTOFFS)
