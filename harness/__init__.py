"""Runs procedures against test processes, and stores, summarizes and gates the results."""
