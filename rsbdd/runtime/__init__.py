"""What long work needs, whatever it works on: pauses and races, size limits, progress, and child processes.

`watch` holds a process to limits on time and memory, for the API and the command line alike.
"""
