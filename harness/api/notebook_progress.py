from harness.api.progress import Progress as NotebookProgress

__all__ = ["NotebookProgress"]
