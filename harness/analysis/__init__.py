"""From a table of output to intervals, checks and plots."""
