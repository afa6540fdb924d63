"""Selection of the best of several systems."""
