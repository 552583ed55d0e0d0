"""Whatever users pass becomes an exact array, and results go back as promised."""
