// Steps through the slides of course.py. A step needs no server; a change of place asks it once.
// A `step` is a slide's name, such as 2 or 2a, and an `index` is its position in the deck.

const LAST = "last";
const ASK_AFTER_MS = 60; // A dragged slider asks once per pause, not once per pixel.
const LINK_AFTER_MS = 100; // Browsers refuse a flood of changes to the URL.
const LARGEST_SCALE = 1.25;
const NO_PRACTICE = { case: "", moves: "", answer: "", slips: 0 };
const decks = new WeakMap();

class Deck {
  constructor(root, data) {
    this.root = root;
    this.step = firstStep(data);
    this.serial = Number(data.serial) || 0;
    this.watcher = new ResizeObserver(() => this.fit());
    this.watcher.observe(this.part("stage"));
    this.watcher.observe(this.part("picture"));
    this.onKey = (event) => this.key(event);
    document.addEventListener("keydown", this.onKey);
    const deck = root.querySelector(".deck");
    deck.onclick = (event) => this.click(event.target);
    deck.oninput = (event) => this.input(event.target);
    deck.onsubmit = (event) => this.submit(event);
    deck.addEventListener("focusin", ({ target }) => target.dataset.tensor && target.select());
    deck.addEventListener("focusout", ({ target }) => this.settle(target));
    this.part("reset").onclick = () => this.go(0);
    this.part("back").onclick = () => this.move(-1);
    this.part("next").onclick = () => this.move(1);
    this.part("play").onclick = () => this.togglePlay();
    this.part("slider").oninput = ({ target }) => this.go(target.value - 1);
    this.part("tour").onchange = ({ target }) => this.ask({ tour: target.checked ? "short" : "full" });
    this.part("speed").onchange = () => this.player && this.playOn();
    this.part("link").onclick = async ({ target }) => {
      if (await copyLink(this.data, this.step)) target.textContent = "Copied ✓";
    };
  }

  part(id) {
    return this.root.querySelector(`#${id}`);
  }

  close() {
    this.watcher.disconnect();
    document.removeEventListener("keydown", this.onKey);
    [this.player, this.asking, this.linking].forEach(clearTimeout);
  }

  receive(data, send) {
    this.send = send;
    // An answer to an earlier request would undo what has been typed since.
    if (this.data && (Number(data.serial) || 0) < this.serial) return;
    if (this.data && JSON.stringify(data) === JSON.stringify(this.data)) return;
    this.data = data;
    this.place = data.place;
    this.step = this.stepOnArrival ?? this.step;
    this.stepOnArrival = undefined;
    patchChildren(this.part("header"), data.header.nodes, data.header.root);
    patchChildren(this.part("knobs"), data.deck.nodes, data.deck.knobs);
    this.part("tour").checked = data.place.tour === "short";
    this.draw();
    const { held } = this;
    this.held = undefined;
    if (held?.isConnected) this.click(held);
  }

  ask({ step, ...changes }) {
    if (changes.example) Object.assign(changes, { draft: "", tensor: "", cell: -1 });
    // Moves made on one tensor mean nothing on another.
    if ("example" in changes || "seed" in changes) changes = { ...NO_PRACTICE, ...changes };
    this.pause();
    this.stepOnArrival = step ?? this.stepOnArrival;
    this.place = { ...this.place, ...changes };
    const request = { ...this.place, serial: ++this.serial };
    clearTimeout(this.asking);
    this.asking = setTimeout(() => this.send("request", request), ASK_AFTER_MS);
  }

  get last() {
    return this.data.deck.slides.length - 1;
  }

  // A step that the deck lacks leads to the nearest numbered one before it.
  get index() {
    if (this.step === LAST) return this.last;
    const { slides } = this.data.deck;
    const named = slides.findIndex(({ step }) => step === String(this.step));
    const number = parseInt(this.step, 10);
    const before = slides.findLastIndex(({ step, in_depth }) => !in_depth && Number(step) <= number);
    return named >= 0 ? named : Math.max(before, 0);
  }

  neighbour(by) {
    const { lessons, place } = this.data;
    return lessons[lessons.indexOf(place.lesson) + by];
  }

  draw() {
    const { slides, nodes, whole } = this.data.deck;
    const { index } = this;
    const slide = slides[index];
    if (whole) this.step = slide.step;
    this.part("title").textContent = slide.title;
    this.part("depth").hidden = !slide.in_depth;
    this.part("text").textContent = slide.text;
    patchChildren(this.part("picture"), nodes, slide.picture);
    patchChildren(this.part("aside"), nodes, slide.aside);
    Object.assign(this.part("slider"), { max: slides.length, value: index + 1 });
    this.part("count").textContent = `Step ${slide.step} of ${parseInt(slides[this.last].step, 10)}`;
    const leaves = index === this.last && this.neighbour(1);
    this.part("next").textContent = leaves ? "Next lesson →" : "Next →";
    this.part("next").disabled = index === this.last && !leaves;
    this.part("back").disabled = index === 0 && !this.neighbour(-1);
    this.part("link").textContent = "Copy link";
    this.fit();
    clearTimeout(this.linking);
    this.linking = setTimeout(() => writeLink(this.data, this.step), LINK_AFTER_MS);
  }

  // The stage has a fixed size; the picture grows or shrinks to fit it.
  fit() {
    const [stage, picture] = [this.part("stage"), this.part("picture")];
    const scales = [stage.clientWidth / picture.offsetWidth, stage.clientHeight / picture.offsetHeight];
    picture.style.setProperty("--fit", Math.min(LARGEST_SCALE, ...scales));
  }

  go(index) {
    this.pause();
    this.step = this.data.deck.slides[index].step;
    this.draw();
  }

  // Past either end lies the neighbouring lesson.
  move(by) {
    const index = this.index + by;
    const lesson = this.neighbour(by);
    if (index >= 0 && index <= this.last) this.go(index);
    else if (lesson) this.ask({ lesson, step: by > 0 ? 1 : LAST });
  }

  togglePlay() {
    if (this.player) return this.pause();
    if (this.last === 0) return;
    this.go(this.index === this.last ? 0 : this.index + 1);
    this.playOn();
  }

  playOn() {
    this.pause();
    if (this.index === this.last) return;
    this.part("play").textContent = "Pause";
    this.player = setTimeout(() => {
      this.go(Math.min(this.index + 1, this.last));
      this.playOn();
    }, Number(this.part("speed").value));
  }

  pause() {
    clearTimeout(this.player);
    this.player = undefined;
    this.part("play").textContent = "Play";
  }

  click(target) {
    const { set, feedback, right } = target.closest("[data-set], [data-feedback]")?.dataset ?? {};
    // Repair acts on the tensor that the server last saw, so it waits for what was just typed.
    const behind = (Number(this.data.serial) || 0) < this.serial;
    if (set && behind && target.matches("#picture button")) this.held = target;
    else if (set) this.ask(JSON.parse(set));
    if (!feedback) return;
    this.pause();
    const verdict = right === "1" ? "right" : "wrong";
    target.className = verdict;
    const line = this.root.querySelector(".feedback");
    line.textContent = `${right === "1" ? "✓ Right." : "✗ Not quite."} ${feedback}`;
    line.className = `feedback ${verdict}`;
  }

  submit(event) {
    event.preventDefault();
    const form = event.target;
    const values = [...new FormData(form)].map(([name, value]) =>
      form.elements[name].type === "number" ? wholeNumberIn(form.elements[name]) : value,
    );
    this.ask({ ...JSON.parse(form.dataset.also), [form.dataset.into]: values.join("-") });
    form.reset(); // So that its inputs follow the next slide, and nothing is sent twice.
  }

  input(target) {
    const { field, tensor } = target.dataset;
    if (tensor) {
      const cells = [];
      for (const cell of this.root.querySelectorAll("[data-tensor]")) {
        cells[cell.dataset.index] = wholeNumberIn(cell);
      }
      this.ask({ [tensor]: cells.join("-") });
    } else if (field && target.value !== "") {
      if (target.type === "range") target.nextSibling.textContent = target.value;
      this.ask({ [field]: target.type === "number" ? wholeNumberIn(target) : target.value });
    }
  }

  // Once it is left, a box shows the number that is in use.
  settle(target) {
    if (target.type !== "number" || target.form) return;
    const { field } = target.dataset;
    target.value = field ? this.place[field] : wholeNumberIn(target);
  }

  key(event) {
    const target = event.composedPath()[0];
    if (event.altKey || event.ctrlKey || event.metaKey) return;
    const keys = { PageDown: () => this.move(1), PageUp: () => this.move(-1) };
    if (!target.matches("input:not([type=checkbox]), select, textarea")) {
      Object.assign(keys, { ArrowRight: keys.PageDown, ArrowLeft: keys.PageUp });
      Object.assign(keys, { Home: () => this.go(0), End: () => this.go(this.last) });
      if (!target.matches("button, a, input")) keys[" "] = () => this.togglePlay();
    }
    if (!keys[event.key]) return;
    event.preventDefault();
    if (target.matches("input")) target.blur();
    keys[event.key]();
  }
}

function wholeNumberIn(input) {
  return Math.min(Math.max(Math.round(Number(input.value)), Number(input.min)), Number(input.max));
}

export default function ({ parentElement, data, setStateValue }) {
  if (!decks.has(parentElement)) decks.set(parentElement, new Deck(parentElement, data));
  const deck = decks.get(parentElement);
  deck.receive(data, setStateValue);
  return () => {
    deck.close();
    decks.delete(parentElement);
  };
}
