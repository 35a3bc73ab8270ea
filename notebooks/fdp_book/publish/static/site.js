// What the pages do beyond the theme: panels, pictures that enlarge, folds, and the film.
"use strict";

/** Controls that choose among pictures which were drawn beforehand. */
class Panel {
  constructor(element) {
    Object.assign(this, JSON.parse(element.dataset.panel)); // controls, start, interval, frames
    this.element = element;
    this.inputs = [...element.querySelectorAll("input, select")];
    this.alt = element.querySelector("img").alt;
    this.wanted = [...this.start];
    this.last = this.controls[0].names.length - 1;
    this.timer = null;
    this.fetched = null;

    this.inputs.forEach((input, n) => {
      input.autocomplete = "off";
      input.addEventListener("input", () => {
        this.pause();
        this.move(n, Number(input[this.property(n)]));
      });
    });
    this.button("back")?.addEventListener("click", () => this.step(-1));
    this.button("next")?.addEventListener("click", () => this.step(1));
    this.button("play")?.addEventListener("click", () => (this.timer ? this.pause() : this.play()));
    for (const button of element.querySelectorAll("button[data-at]")) {
      button.addEventListener("click", () => {
        this.wanted = JSON.parse(button.dataset.at);
        this.move(0, this.wanted[0]);
      });
    }
    this.show(this.nearestFrame(0));
  }

  button(name) {
    return this.element.querySelector(`button[name=${name}]`);
  }

  property(n) {
    return { box: "checked", menu: "selectedIndex", slider: "valueAsNumber" }[this.controls[n].kind];
  }

  /** The frame that has control n as wanted, and as many of the others as were drawn with it. */
  nearestFrame(n) {
    const cost = (position, other) => {
      if (position === this.wanted[other]) return 0;
      return position === this.start[other] ? 1 : 1.5;
    };
    const distance = (frame) => frame.at.map(cost).reduce((sum, one) => sum + one);
    const frames = this.frames.filter((frame) => frame.at[n] === this.wanted[n]);
    return frames.reduce((best, frame) => (distance(frame) < distance(best) ? frame : best));
  }

  move(n, position) {
    this.wanted[n] = position;
    this.show(this.nearestFrame(n));
    // The other frames are fetched at the first touch, so that they follow without a gap.
    this.fetched ??= this.frames.map((frame) => Object.assign(new Image(), { src: frame.src }));
  }

  step(by) {
    const position = this.at[0] + by;
    if (position < 0 || position > this.last) return;
    this.wanted = [...this.at];
    this.move(0, position);
  }

  play() {
    if (!this.fetched || this.at[0] === this.last) this.move(0, 0);
    this.button("play").textContent = "pause";
    this.timer = setInterval(() => {
      if (this.at[0] === this.last) this.pause();
      else if (this.element.querySelector("img").complete) this.step(1);
    }, this.interval);
  }

  pause() {
    if (!this.timer) return;
    clearInterval(this.timer);
    this.timer = null;
    this.button("play").textContent = "play";
  }

  show(frame) {
    this.at = frame.at;
    const names = this.controls.map((control, n) => control.names[frame.at[n]]);
    this.inputs.forEach((input, n) => {
      input[this.property(n)] = frame.at[n];
      if (this.controls[n].kind !== "slider") return;
      input.nextElementSibling.textContent = names[n];
      input.setAttribute("aria-valuetext", names[n]);
    });
    // A disabled button would lose the keyboard's focus.
    this.button("back")?.setAttribute("aria-disabled", frame.at[0] === 0);
    this.button("next")?.setAttribute("aria-disabled", frame.at[0] === this.last);
    this.element.querySelectorAll(".narration").forEach((text, n) => {
      text.classList.toggle("shown", n === frame.narration);
    });
    const setting = this.controls.map((control, n) => `${control.label}: ${names[n]}`);
    this.showPicture(frame, `${this.alt} (${setting.join(", ")})`);
  }

  /** A new element, since one whose address changes keeps its old picture until the new has come. */
  showPicture(frame, alt) {
    const picture = new Image(...frame.size);
    picture.alt = alt;
    picture.decoding = "sync";
    picture.src = frame.src;
    this.element.querySelector("img").replaceWith(picture);
  }
}

/** A picture that has had to shrink grows to its full size in place, and then scrolls. */
function makeEnlargeable(frame) {
  const button = document.createElement("button");
  button.type = "button";
  button.className = "enlarge";
  button.textContent = "enlarge";
  frame.after(button);

  const toggle = (share) => {
    const isEnlarged = frame.classList.toggle("enlarged");
    button.textContent = isEnlarged ? "shrink" : "enlarge";
    frame.scrollLeft = share * frame.scrollWidth - frame.clientWidth / 2;
  };
  button.addEventListener("click", () => toggle(0));
  frame.addEventListener("click", (click) => {
    if (!button.hidden) toggle(click.offsetX / frame.clientWidth);
  });
  new ResizeObserver(() => {
    const fits = frame.clientWidth > 0.8 * frame.querySelector("img").getAttribute("width");
    button.hidden = fits && !frame.classList.contains("enlarged");
  }).observe(frame);
}

/** A full stop after a formula must not begin the next line. */
function keepPunctuation(formula) {
  const next = formula.nextSibling;
  const punctuation = next?.nodeType === Node.TEXT_NODE && next.data.match(/^[.,;:?!)]+/);
  if (!punctuation) return;
  next.deleteData(0, punctuation[0].length);
  formula.append(punctuation[0]);
}

/** A formula that is too wide says that it scrolls, and the keyboard can scroll it. */
function markWhatScrolls() {
  const observer = new ResizeObserver((entries) => {
    const widths = entries.map(({ target }) => target.scrollWidth - target.clientWidth);
    entries.forEach(({ target }, n) => {
      // Italic letters overhang a little, so within a line only the widest formulas count.
      const isWide = target.hasAttribute("display") || target.clientWidth > innerWidth / 2;
      const scrolls = isWide && widths[n] > 3;
      target.parentElement.classList.toggle("scrolls", scrolls);
      if (scrolls) target.tabIndex = 0;
      else target.removeAttribute("tabindex");
    });
  });
  document.querySelectorAll("mjx-container").forEach((formula) => observer.observe(formula));
}

/** Printed text may wrap, unless runs of spaces line it up in columns. */
function wrapSentences(output) {
  output.classList.toggle("sentences", !/\S {2,}\S/.test(output.textContent));
}

/** What a link leads to may lie in a closed fold, and moves while the formulas are set. */
function revealTarget() {
  const target = document.getElementById(decodeURIComponent(location.hash.slice(1)));
  for (let fold = target?.closest("details"); fold; fold = fold.parentElement.closest("details")) {
    fold.open = true;
  }
  target?.scrollIntoView({ behavior: "instant" });
}

/** On paper the proofs are unfolded. Solutions and hidden code stay as the reader left them. */
function unfoldForPrinting() {
  let unfolded = [];
  addEventListener("beforeprint", () => {
    unfolded = [...document.querySelectorAll("article details:not([open], .solution, .hide)")];
    unfolded.forEach((fold) => (fold.open = true));
  });
  addEventListener("afterprint", () => unfolded.forEach((fold) => (fold.open = false)));
}

function startFilm(film) {
  const screens = [...film.querySelectorAll("svg[role=img]")];
  const button = film.querySelector("button");
  const toggle = () => {
    const wasPaused = screens[0].animationsPaused();
    screens.forEach((svg) => (wasPaused ? svg.unpauseAnimations() : svg.pauseAnimations()));
    button.textContent = wasPaused ? "pause" : "play";
  };
  button.addEventListener("click", toggle);
  if (matchMedia("(prefers-reduced-motion: reduce)").matches) {
    toggle();
    screens.forEach((svg) => svg.setCurrentTime(Number(film.dataset.still)));
  }
}

/** Sphinx shows only the page of an index entry that a search has found. This adds its name. */
function nameIndexEntry(result) {
  const [page, title, anchor, , score, , kind] = result;
  if (kind === "index") {
    const isThis = ([file, id]) => `#${id}` === anchor && Search._index.docnames[file] === page;
    const [name] = Object.entries(Search._index.indexentries).find(([, at]) => at.some(isThis));
    result[1] = `${title} > ${name.replace(/^.|\b[a-z](?=\.|$)/g, (c) => c.toUpperCase())}`;
  }
  return score;
}

document.querySelectorAll(".panel").forEach((element) => new Panel(element));
document.querySelectorAll(".picture").forEach(makeEnlargeable);
document.querySelectorAll(".film").forEach(startFilm);
document.querySelectorAll(".cell_output pre").forEach(wrapSentences);
unfoldForPrinting();
addEventListener("hashchange", revealTarget);
addEventListener("DOMContentLoaded", async () => {
  await window.MathJax?.startup.promise;
  document.querySelectorAll("span.math").forEach(keepPunctuation);
  markWhatScrolls();
  // After a reload or a step back, the browser returns to where the reader was.
  if (performance.getEntriesByType("navigation")[0]?.type === "navigate") revealTarget();
});

if (window.Scorer) Scorer.score = nameIndexEntry;
// The excerpts under search results are fetched, which a browser refuses to do from disk.
if (location.protocol === "file:") DOCUMENTATION_OPTIONS.SHOW_SEARCH_SUMMARY = false;
