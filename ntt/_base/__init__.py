"""The lowest layer: arguments, memory, caches and thread counts. No arithmetic."""
