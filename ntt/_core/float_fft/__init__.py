"""The complex FFT, its error bound, and the exact products that stand on both."""
