"""Ways to look at a hunt: in a terminal, on a web page, in a notebook, or as a plot."""
