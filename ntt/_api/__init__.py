"""The public classes and top-level functions, and the boundary that they read and write through."""
