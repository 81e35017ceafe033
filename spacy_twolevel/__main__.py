import sys

from spacy_twolevel.cli.main import main

if __name__ == "__main__":
    sys.exit(main())
