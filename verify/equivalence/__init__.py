"""Whether two codes are the same but for a permutation and local maps. Start at `compare`."""
