"""What runs only in a bundle: importing from it, and reaching the kernels through ctypes."""
