"""Reading a Jupyter notebook, and running as much of it as an answer needs."""
