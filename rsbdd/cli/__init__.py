"""The commands.

In go the arguments. Each command makes a `job` that calls the library; out come its text and an exit code.
"""
