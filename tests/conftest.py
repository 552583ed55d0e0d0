import contextlib
import functools
import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings
from judging import OTHER_PYTHONS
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

TESTS = Path(__file__).parent
NEIGHBOURS = "acl_cpp", "galois", "ml_dtypes", "pandas", "torch"

# The folders and files whose tests get each marker. pyproject.toml says what the markers mean.
PLACES = {
    "kernels": [
        "algorithms/fourier",
        "algorithms/sets/test_bitwise.py",
        "api/test_convolve.py",
        "core/ints",
        "core/product/test_run.py",
        "cpp",
        "engines",
        "package/test_cases.py",
    ],
    "algorithms": [
        "algorithms/integer",
        "algorithms/matrices",
        "algorithms/modular",
        "algorithms/polynomial",
        "algorithms/series",
        "algorithms/sets/test_set_series.py",
        "api/boundary/test_boundary.py",
        "api/test_integer_type.py",
        "api/test_modulus.py",
        "api/test_poly.py",
        "base/test_memory.py",
        "package/test_campaign.py",
        "text",
    ],
    "bundled": [
        "algorithms",
        "api/boundary/test_boundary.py",
        "api/test_convolve.py",
        "api/test_integer_type.py",
        "api/test_modulus.py",
        "api/test_poly.py",
        "core/ints",
        "engines/test_short.py",
        "package/test_cases.py",
        "text/test_io.py",
    ],
    "python_objects": [
        "algorithms/integer",
        "api",
        "core/ints",
        "core/product/test_wide.py",
        "engines/lists",
        "engines/test_any_number.py",
        "engines/test_linear.py",
        "engines/test_short.py",
        "engines/test_short_plans.py",
        "package/test_cases.py",
        "package/test_stored.py",
    ],
    "system": [
        "algorithms/integer/test_integers.py",
        "api/test_integer_type.py",
        "base",
        "check/test_audit_command.py",
        "cli",
        "package/test_package.py",
        "package/test_stored.py",
        "platforms",
        "text",
    ],
    "concurrency": ["engines/test_concurrency.py"],
    "installation": ["package/test_package.py"],
}

# Their long runs on the numpy engine repeat loops that other tests reach sooner.
FAR_FROM_THE_LOOPS = [
    "algorithms/integer",
    "algorithms/polynomial",
    "algorithms/series",
    "algorithms/sets/test_set_series.py",
    "api/test_integer_type.py",
    "api/test_modulus.py",
    "api/test_poly.py",
    "bundle",
    "check",
]

for place in set(FAR_FROM_THE_LOOPS).union(*PLACES.values()):
    assert (TESTS / place).exists(), f"tests/{place} has moved, and would lose its markers"


@functools.cache
def is_within(path, *places):
    return any(path.is_relative_to(TESTS / place) for place in places)


@functools.cache
def markers_of_file(path):
    markers = [marker for marker, places in PLACES.items() if is_within(path, *places)]
    source = path.read_text("utf-8")
    if any(f'importorskip("{name}' in source for name in NEIGHBOURS):
        markers.append("neighbours")
    return markers


def markers_of_parameters(path, parameters):
    engine = parameters.get("engine") or parameters.get("native_engine")
    if engine in ENGINES:
        yield "each_engine"
    if engine in ("avx2", "neon", "numpy"):
        yield f"on_{engine}"
    if engine in ENGINES[1:] and path.parent != TESTS / "engines":
        yield "thorough"  # outside the tests of the engines themselves, a slower engine is a repeat
    if engine in ENGINES[1:] and engine != "numpy":
        yield "repeated"

    words = [value for value in parameters.values() if isinstance(value, str)]
    is_on_numpy = "numpy" in path.name or any("numpy" in word for word in words)
    if is_on_numpy and not is_within(path, *FAR_FROM_THE_LOOPS):
        yield "numpy_loops"
    if any(word in OTHER_PYTHONS for word in words):
        yield "other_python"


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        parameters = item.callspec.params if hasattr(item, "callspec") else {}
        for marker in *markers_of_file(item.path), *markers_of_parameters(item.path, parameters):
            item.add_marker(marker)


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
