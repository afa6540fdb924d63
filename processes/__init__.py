"""Test processes whose true answers are known."""

from processes.interface import Process

__all__ = ["Process"]
