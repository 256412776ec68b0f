"""The text machinery that the readers share. It knows no reader; `account` is where to start."""
