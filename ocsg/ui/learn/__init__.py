"""The Learn page: six lessons, each a deck of slides that the browser steps through by itself."""
