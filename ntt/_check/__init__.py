"""The checker: exact references for floating-point results, verdicts and their causes."""
