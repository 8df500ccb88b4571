from windwright.cli import main

main(prog_name="windwright")
