"""The regression gate: reruns stored studies and compares them replication by replication."""
