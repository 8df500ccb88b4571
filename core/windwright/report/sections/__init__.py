"""Each module gives the blocks of one section, and none if the design has nothing for it."""
