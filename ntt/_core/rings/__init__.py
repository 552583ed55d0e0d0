"""What coefficients are, and their arithmetic. `ring.py` is the interface."""
