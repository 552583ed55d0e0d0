import pytest
from moving import LOW_INTEGER_CUTOFFS


@pytest.fixture
def low_cutoffs(engine, move):
    move(**LOW_INTEGER_CUTOFFS)
