"""Small cases to work by hand: a repair with one right answer, and a sheet for each student."""
