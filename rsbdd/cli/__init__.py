"""The click commands: parse arguments, call the library, print."""
