"""Reading and writing text: decoding, and a reader and a writer for each notation."""
