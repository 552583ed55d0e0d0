import numpy as np
import pytest


@pytest.fixture
def moved_blocks():
    """Each task's result becomes read-only and misaligned, as it may on a cluster."""
    from dask.callbacks import Callback

    def move(key, block, graph, state, worker):
        if isinstance(block, np.ndarray):
            flat = np.frombuffer(b"?" + block.tobytes(), block.dtype, offset=1)
            state["cache"][key] = flat.reshape(block.shape)

    with Callback(posttask=move):
        yield
