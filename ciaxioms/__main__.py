"""``python -m ciaxioms``."""

from ciaxioms.cli import main

if __name__ == "__main__":
    main()
