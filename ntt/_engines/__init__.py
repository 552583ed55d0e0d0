"""The engines: loops over arrays, and conversions of Python objects, in C++ or in NumPy."""
