"""The solver of exported Python, whose files are joined in one function."""
