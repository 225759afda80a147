"""From bytes to text, numbers and names, with what was wrong or doubtful on the way."""
