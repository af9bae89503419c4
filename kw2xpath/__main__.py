import sys

from kw2xpath.cli import main

if __name__ == "__main__":
    sys.exit(main())
