"""Text in and out: encodings, delimiters, YAML, the formats of numbers, and fonts."""
