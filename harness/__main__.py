import sys

from harness.cli import launch

if __name__ == "__main__":
    sys.exit(launch())
