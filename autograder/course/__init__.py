"""What only instructors need: the handout, a whole class at once, and Gradescope."""
