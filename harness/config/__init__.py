"""From a command line or a stored config to a validated plan."""
