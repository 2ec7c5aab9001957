"""The online algorithms of revenue management and of the secretary problem."""
