"""The material of the Learn page: traces of the real algorithm, and the words that explain them."""
