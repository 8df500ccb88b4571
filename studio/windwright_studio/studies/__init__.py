"""Setting studies up, running them and showing what they found."""
