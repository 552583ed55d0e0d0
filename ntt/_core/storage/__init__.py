"""How coefficients are kept, sliced and joined. `storage.py` is the interface."""
