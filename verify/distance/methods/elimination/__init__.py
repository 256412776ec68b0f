"""Windows for large fields, where the letters of a word are solved for instead of listed. Start at `planning`."""
