from harness.text.formatting import command_line, quoted

__all__ = ["command_line", "quoted"]
