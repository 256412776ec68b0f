"""Run the library on strangers' input, in a child process under a cap on time and memory. Start at `requests`."""
