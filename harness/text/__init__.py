"""What every reader of a user's text shares: its encoding, its delimiter and its decimal mark."""
