"""The bundle's ``windwright-studio``."""

import sys

from frozen_start import prepare

if __name__ == "__main__":
    prepare()
    from windwright_studio.app import main

    sys.exit(main())
