"""Ways to look at a hunt or a lesson: in a terminal, on a web page, in a notebook, or as a plot.

- Terminal: start with `board`, which draws a turn as text. `style` finds out what the terminal can
  show, `screen` animates it, and `keys` reads its keyboard.
- Web page: start with `page`. `film` packs the beliefs for it, and assets/ has its script.
- `losses` counts the ghosts that a filter loses, for both of those.
- Lessons: `lesson_text` has the words, `figure_text` draws the figures as text, and `lesson_page`
  makes the HTML and SVG.
- `notebook` has the functions that students call in Jupyter.
- `lab` and `robot` draw the lab's examples, and `plotting` connects them to matplotlib.
"""
