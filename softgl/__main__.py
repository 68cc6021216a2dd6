"""`python -m softgl`."""

from softgl.cli import main

if __name__ == "__main__":
    raise SystemExit(main())
