"""`python -m refts` is the `refts` command."""

from refts.cli import main

if __name__ == "__main__":
    raise SystemExit(main())
