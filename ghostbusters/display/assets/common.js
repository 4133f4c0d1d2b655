// What the replay page and the robot's page share: small helpers, the theme, and the player.

/** The data that Python embedded in the page. */
const PAGE = JSON.parse(document.getElementById("data").textContent);

function byId(id) {
  return document.getElementById(id);
}

/** Return a new element. Strings among the children become text, never markup. */
function element(tag, properties = {}, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
}

/** Return the colour that the current theme gives to a name in page.css, such as "wall". */
function themeColour(name) {
  return getComputedStyle(document.documentElement).getPropertyValue(`--${name}`);
}

function clamp(value, low, high) {
  return Math.min(high, Math.max(low, value));
}

/** Follow the system's theme until the reader switches it, and redraw after each change. */
function setUpTheme(redraw) {
  const root = document.documentElement;
  const systemIsDark = matchMedia("(prefers-color-scheme: dark)");
  const setTheme = (dark) => {
    root.dataset.theme = dark ? "dark" : "light";
    redraw();
  };
  systemIsDark.onchange = () => setTheme(systemIsDark.matches);
  byId("theme").onclick = () => setTheme(root.dataset.theme !== "dark");
  setTheme(systemIsDark.matches);
}

function isBrowserShortcut(event) {
  return event.ctrlKey || event.metaKey || event.altKey;
}

/** The buttons, the slider and the keys that move through a sequence of steps. */
class Player {
  /**
   * `draw()` is called whenever `step` changes. `millisecondsAt(step)` says how long a step stays
   * on show during play.
   */
  constructor(draw, millisecondsAt) {
    this.draw = draw;
    this.millisecondsAt = millisecondsAt;
    this.step = 0;
    this.lastStep = 0;
    this.timer = null;
    this.focusCameFromPointer = false;

    byId("play").onclick = () => this.playOrPause();
    byId("back").onclick = () => this.seek(this.step - 1);
    byId("forward").onclick = () => this.seek(this.step + 1);
    byId("scrubber").oninput = (event) => this.seek(Number(event.target.value));
    addEventListener("pointerdown", () => (this.focusCameFromPointer = true));
    addEventListener("keydown", (event) => this.onKey(event));
  }

  /** Begin a new sequence of `length` steps, paused at `step`. */
  load(length, step) {
    this.lastStep = length - 1;
    byId("scrubber").max = this.lastStep;
    this.seek(step);
  }

  /** Pause, and show a step. */
  seek(step) {
    this.pause();
    this.show(step);
  }

  show(step) {
    this.step = clamp(step, 0, this.lastStep);
    byId("scrubber").value = this.step;
    this.draw();
  }

  pause() {
    clearTimeout(this.timer);
    this.timer = null;
    byId("play").textContent = "Play";
  }

  playOrPause() {
    if (this.timer) {
      this.pause();
      return;
    }
    if (this.step === this.lastStep) this.show(0);
    byId("play").textContent = "Pause";
    this.scheduleNextStep();
  }

  scheduleNextStep() {
    this.timer = setTimeout(() => {
      this.show(this.step + 1);
      if (this.step === this.lastStep) this.pause();
      else this.scheduleNextStep();
    }, this.millisecondsAt(this.step));
  }

  onKey(event) {
    if (event.key === "Tab") this.focusCameFromPointer = false;
    const isHidden = !byId("scrubber").offsetParent;
    if (isHidden || event.shiftKey || isBrowserShortcut(event)) return;

    if (event.key === "ArrowLeft") this.seek(this.step - 1);
    else if (event.key === "ArrowRight") this.seek(this.step + 1);
    else if (event.key === "Home") this.seek(0);
    else if (event.key === "End") this.seek(this.lastStep);
    else if (event.key === " " && !this.spacePressesControl(event.target)) {
      // Some browsers press a focused control when Space comes up, whatever happens here.
      if (this.focusCameFromPointer) document.activeElement.blur();
      this.playOrPause();
    } else return;
    event.preventDefault();
  }

  /** Return whether Space belongs to a control, which it does if the reader tabbed to it. */
  spacePressesControl(target) {
    return !this.focusCameFromPointer && target.matches("button, input[type=checkbox]");
  }
}
