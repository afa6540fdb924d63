from harness.api.progress import CommandProgress as ProgressDisplay

__all__ = ["ProgressDisplay"]
