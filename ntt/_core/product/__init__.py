"""Products of arrays and of integers: how they are planned, and how a plan is run."""
