"""The bundle's ``windwright``."""

from frozen_start import prepare

if __name__ == "__main__":
    prepare()
    from windwright.cli import main

    main(prog_name="windwright")
