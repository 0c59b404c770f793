"""Tables, drawings and traces, as text."""
