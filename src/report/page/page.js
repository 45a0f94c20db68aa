// @ts-check
// Steps through the runs of the --html page. data.c writes the data. Text from
// the model only ever becomes text nodes.
"use strict";

/**
 * A mark is the class of a vertex or transition in a state diagram: "v3", "t0".
 *
 * @typedef {{id: number, text: string}} Message
 *
 * @typedef {object} Snapshot One object at one moment.
 * @property {number} object Its index.
 * @property {boolean} isUnborn It has not been created yet.
 * @property {string[]} active Marks.
 * @property {string} status
 * @property {{name: string, value: string}[]} attributes
 * @property {Message[]} input
 * @property {Message[]} deferred
 *
 * @typedef {object} Step
 * @property {number} actor An object's index, or -1.
 * @property {string} text
 * @property {string[]} fired The marks of its transitions and of their ends.
 * @property {Snapshot[]} changed
 *
 * @typedef {object} Run
 * @property {number} first How many steps are left out before `steps`.
 * @property {number} loop The index in the whole run at which it repeats, or -1.
 * @property {Snapshot[]} start By object.
 * @property {Step[]} steps
 *
 * @typedef {object} Data
 * @property {(Run|null)[]} runs By section: each result, and each of its doubts that has a run.
 * @property {boolean} hasCoverage Whether each class's `unreached` is known.
 * @property {{name: string, unreached: string[]}[]} classes
 * @property {{name: string, classIndex?: number}[]} objects
 */

/**
 * @param {ParentNode} parent
 * @param {string} selector It must match.
 * @returns {HTMLElement}
 */
function find(parent, selector) {
  return /** @type {HTMLElement} */ (parent.querySelector(selector));
}

/**
 * @param {string} tag
 * @param {string} className
 * @param {...(Node|string)} children
 * @returns {HTMLElement}
 */
function make(tag, className, ...children) {
  const element = document.createElement(tag);
  element.className = className;
  element.append(...children);
  return element;
}

/** A chart of more pixels lies above the objects, and not beside them. */
const WIDEST_BESIDE = 660;

/** @type {Data} */
const data = JSON.parse(find(document, "#data").textContent ?? "");

/**
 * @param {number|undefined} classIndex
 * @returns {HTMLTemplateElement|null} The class's diagram, if it has a state machine.
 */
function machineOf(classIndex) {
  return document.querySelector(`#machine-${classIndex}`);
}

/** A state diagram, of an object or just of a class. */
class Card {
  /**
   * @param {number} classIndex
   * @param {string|null} objectName
   */
  constructor(classIndex, objectName) {
    const { name, unreached } = data.classes[classIndex];
    const title = objectName === null ? [make("b", "", name)] : [make("b", "", objectName), ` : ${name}`];
    this.status = make("span", "status");
    this.machine = make("div", "machine", machineOf(classIndex)?.content.cloneNode(true) ?? "");
    this.element = make("article", "card", make("h3", "", ...title, " ", this.status), this.machine);
    // Graphviz measures in points; as many pixels suit the rest of the page.
    const width = this.machine.querySelector("svg")?.viewBox.baseVal.width;
    if (width) this.element.style.setProperty("--width", `${width}px`);
    this.light("unreached", unreached);
  }

  /**
   * Gives `className` to the elements with these marks, and to no others.
   * @param {string} className
   * @param {string[]} marks
   */
  light(className, marks) {
    for (const element of this.machine.querySelectorAll(`.${className}`)) element.classList.remove(className);
    for (const mark of marks) this.machine.querySelector(`.${mark}`)?.classList.add(className);
  }

  /** @param {Set<string>} reached The marks that stay black. */
  greyAllBut(reached) {
    const marks = [...this.machine.querySelectorAll(".node, .edge, .cluster")].flatMap((element) => [
      ...element.classList,
    ]);
    this.light("unreached", marks.filter((mark) => /^[vt]\d+$/.test(mark) && !reached.has(mark)));
  }

  /**
   * @param {Snapshot} now
   * @param {Step|null} step What this object has just done.
   */
  show(now, step) {
    this.element.classList.toggle("acting", step !== null);
    this.light("active", now.active);
    this.light("fired", step?.fired ?? []);
    this.status.textContent = now.status;
  }
}

/**
 * @param {string} text
 * @param {boolean} hasChanged
 * @returns {HTMLElement}
 */
function chip(text, hasChanged) {
  return hasChanged ? make("mark", "changed", text) : make("span", "", text);
}

/**
 * @param {number} object
 * @param {string} attribute
 * @returns {string} The same for that attribute in all objects of the class.
 */
function attributeKey(object, attribute) {
  return `${data.objects[object].classIndex} ${attribute}`;
}

/**
 * @param {HTMLElement[]} chips
 * @returns {HTMLElement[]} The first and the last, and between them the number of the others.
 */
function abridge(chips) {
  const middle = chips.slice(1, -1);
  if (middle.length === 0) return chips;
  const count = chip(`+${middle.length}`, middle.some((other) => other.matches(".changed")));
  count.title = middle.map((other) => other.textContent).join(", ");
  return [chips[0], count, chips[chips.length - 1]];
}

/**
 * @param {Run} run
 * @returns {Snapshot[]} Those of its start, but for the objects that it never creates.
 */
function castOf(run) {
  const changed = run.steps.flatMap((step) => step.changed);
  const born = new Set(changed.filter(({ isUnborn }) => !isUnborn).map(({ object }) => object));
  return run.start.filter(({ object, isUnborn }) => !isUnborn || born.has(object));
}

/** @returns {HTMLInputElement} */
function checkbox() {
  return Object.assign(document.createElement("input"), { type: "checkbox" });
}

/** The state, attributes and queue of each object, a row for each. */
class Table {
  /** @param {Run} run */
  constructor(run) {
    /** @type {Set<string>} The keys of the attributes that the run changes. */
    this.variables = new Set();
    for (const { object, attributes } of run.steps.flatMap((step) => step.changed))
      attributes.forEach(({ name, value }, index) => {
        if (value !== run.start[object].attributes[index].value) this.variables.add(attributeKey(object, name));
      });

    /** @type {Map<number, HTMLElement>} By object. */
    this.rows = new Map();
    for (const { object, attributes } of castOf(run))
      if (machineOf(data.objects[object].classIndex) || attributes.length > 0) this.rows.set(object, make("tr", ""));

    this.wholeQueues = checkbox();
    const whole = make("label", "whole", this.wholeQueues, "in full");
    whole.title = "Show every message in the queues (q)";
    this.constants = checkbox();
    const toggle = make("label", "", this.constants, "constants");
    toggle.title = "Show the attributes that this run never changes (c)";
    toggle.hidden = run.start.every(({ object, attributes }) =>
      attributes.every(({ name }) => this.variables.has(attributeKey(object, name))),
    );
    const heads = [["object"], ["state"], ["attributes ", toggle], ["queue ", whole]].map((head) => make("th", "", ...head));
    const table = make("table", "", make("thead", "", make("tr", "", ...heads)), make("tbody", "", ...this.rows.values()));
    this.element = make("div", "table", table);
  }

  /**
   * @param {Snapshot} now
   * @param {Snapshot} before
   * @returns {HTMLElement[]}
   */
  cells(now, before) {
    const { name, classIndex } = data.objects[now.object];
    const state = machineOf(classIndex) ? chip(now.status.replace(/^in /, ""), now.status !== before.status) : "";
    const values = now.attributes.flatMap(({ name, value }, index) =>
      !now.isUnborn && (this.constants.checked || this.variables.has(attributeKey(now.object, name)))
        ? [chip(`${name} = ${value}`, value !== before.attributes[index].value)]
        : [],
    );
    const known = new Set(before.input.map(({ id }) => id));
    const deferred = new Set(before.deferred.map(({ id }) => id));
    const queue = [
      ...now.deferred.map(({ id, text }) => chip(`${text} (deferred)`, !deferred.has(id))),
      ...now.input.map(({ id, text }) => chip(text, !known.has(id))),
    ];
    const left = new Set([...now.deferred, ...now.input].map(({ id }) => id));
    const taken = [...before.deferred, ...before.input].filter(({ id }) => !left.has(id));
    const messages = [...taken.map(({ text }) => make("del", "", text)), ...queue];
    return [
      make("th", "", name),
      make("td", "state", state),
      make("td", "values", ...values),
      make("td", "queue", ...(this.wholeQueues.checked ? messages : abridge(messages))),
    ];
  }

  /**
   * @param {Snapshot[]} now
   * @param {Snapshot[]} before
   * @param {number|undefined} actor
   */
  show(now, before, actor) {
    for (const [object, row] of this.rows) {
      row.classList.toggle("acting", object === actor);
      row.replaceChildren(...this.cells(now[object], before[object]));
    }
  }
}

/** The controls of one run. Position 0 is its start, and position n follows its nth step. */
class Player {
  /**
   * @param {HTMLElement} section
   * @param {Run} run
   */
  constructor(section, run) {
    this.section = section;
    this.run = run;
    this.position = 0;
    this.bands = [...section.querySelectorAll(".step")];
    this.slider = /** @type {HTMLInputElement} */ (find(section, "input"));
    this.slider.max = String(run.steps.length);

    /** @type {Snapshot[][]} By position, then by object. */
    this.configurations = [run.start];
    for (const step of run.steps) {
      const next = [...this.configurations[this.configurations.length - 1]];
      for (const snapshot of step.changed) next[snapshot.object] = snapshot;
      this.configurations.push(next);
    }

    /** @type {Map<number, Card>} By object. */
    this.cards = new Map();
    for (const { object } of castOf(run)) {
      const { name, classIndex } = data.objects[object];
      if (classIndex !== undefined && machineOf(classIndex)) this.addCard(object, new Card(classIndex, name));
    }
    this.table = new Table(run);
    find(section, ".present").prepend(this.table.element);
    section.classList.toggle("wide", Number(find(section, ".steps").getAttribute("width")) > WIDEST_BESIDE);
    this.listen();
  }

  /**
   * @param {number} object
   * @param {Card} card
   */
  addCard(object, card) {
    if (!data.hasCoverage) {
      const active = this.configurations.flatMap((configuration) => configuration[object].active);
      const fired = this.run.steps.flatMap((step) => (step.actor === object ? step.fired : []));
      card.greyAllBut(new Set([...active, ...fired]));
    }
    this.cards.set(object, card);
    find(this.section, ".objects").append(card.element);
  }

  listen() {
    this.slider.addEventListener("input", () => this.go(this.slider.valueAsNumber));
    for (const button of this.section.querySelectorAll("button"))
      button.addEventListener("click", () => this.press(button.dataset.key ?? ""));
    this.bands.forEach((band, index) => band.addEventListener("click", () => this.go(index + 1)));
    this.table.element.addEventListener("change", () => this.go(this.position));
    // Following the same link twice does not change the address.
    for (const link of this.section.querySelectorAll("[data-step]"))
      link.addEventListener("click", () => this.go(this.positionOf(link)));
  }

  /**
   * @param {Element} link To the step at which the premise holds, or the formula breaks.
   * @returns {number}
   */
  positionOf(link) {
    return Math.max(0, Number(link.getAttribute("data-step")) - this.run.first);
  }

  /** @returns {number|undefined} The position of the next such link, in a circle. */
  nextLandmark() {
    const positions = [...this.section.querySelectorAll("[data-step]")].map((link) => this.positionOf(link));
    return positions[(positions.indexOf(this.position) + 1) % positions.length];
  }

  /**
   * @param {string} key
   * @returns {boolean} Whether the key means anything.
   */
  press(key) {
    const box = new Map([["c", this.table.constants], ["q", this.table.wholeQueues]]).get(key);
    if (box) {
      box.click();
      return true;
    }
    const { first, loop, steps } = this.run;
    const wraps = this.position === steps.length && loop >= first;
    const next = wraps ? loop - first + 1 : this.position + 1;
    const target = new Map([
      ["ArrowRight", next],
      ["ArrowDown", next],
      ["ArrowLeft", this.position - 1],
      ["ArrowUp", this.position - 1],
      ["PageDown", this.position + 10],
      ["PageUp", this.position - 10],
      ["Home", 0],
      ["End", steps.length],
      ["m", this.nextLandmark()],
    ]).get(key);
    if (target !== undefined) this.go(target);
    return target !== undefined;
  }

  /** @param {number} position */
  go(position) {
    const { first, steps } = this.run;
    this.bands[this.position - 1]?.classList.remove("current");
    this.position = Math.max(0, Math.min(position, steps.length));
    this.bands[this.position - 1]?.classList.add("current");
    this.slider.value = String(this.position);
    find(this.section, "output").textContent = `step ${first + this.position} of ${first + steps.length}`;

    /** @type {Step|undefined} */
    const step = steps[this.position - 1];
    find(this.section, ".narration").replaceChildren(
      make("b", "", (step && data.objects[step.actor]?.name) ?? ""),
      step ? ` ${step.text}` : "The start. Use the arrow keys, or click on a step.",
    );
    const now = this.configurations[this.position];
    const before = this.configurations[this.position - 1] ?? now;
    for (const [object, card] of this.cards) card.show(now[object], step?.actor === object ? step : null);
    this.table.show(now, before, step?.actor);
    this.reveal(step);
  }

  /**
   * Scrolls the chart to the step, and the diagrams to what it did.
   * @param {Step|undefined} step
   */
  reveal(step) {
    if (!step) {
      find(this.section, ".chart").scrollTo(0, 0);
      return;
    }
    const band = this.bands[this.position - 1];
    const card = this.cards.get(step.actor)?.element;
    const row = this.table.rows.get(step.actor);
    band.querySelector(".landmark:last-child")?.scrollIntoView({ block: "nearest" });
    for (const element of [band.querySelector(".box, .message"), row, card, card?.querySelector(".node.active")])
      element?.scrollIntoView({ block: "nearest", inline: "nearest" });
  }
}

/**
 * Fills in a result the first time that it is shown.
 * @param {HTMLElement} section
 * @param {Run|null} run
 * @returns {Player|null}
 */
function prepare(section, run) {
  const objects = find(section, ".objects");
  if (data.hasCoverage || run) {
    const grey = data.hasCoverage ? "no run reaches" : "this run does not reach";
    objects.append(make("p", "legend", `${run ? "Yellow: active. Blue: just fired. " : ""}Grey: what ${grey}.`));
  }
  if (run) return new Player(section, run);
  data.classes.forEach((_, index) => {
    if (machineOf(index)) objects.append(new Card(index, null).element);
  });
  return null;
}

const sections = [...document.querySelectorAll("section")];
const links = [...document.querySelectorAll("nav a")];
/** @type {Map<number, Player|null>} By section. */
const players = new Map();
let shown = 0;

/** Shows what the address names: "#result-2", "#result-2/15" for a step, or else the first failure or doubted pass. */
function route() {
  const [id, step] = location.hash.slice(1).split("/");
  shown = sections.findIndex((section) => section.id === id);
  for (const selector of [".failed", ".doubted", "*"])
    if (shown < 0) shown = sections.findIndex((section) => section.matches(selector));
  sections.forEach((section, index) => {
    section.classList.toggle("shown", index === shown);
    links[index].ariaCurrent = index === shown ? "true" : null;
  });
  if (shown >= data.runs.length) return;

  const isNew = !players.has(shown);
  if (isNew) players.set(shown, prepare(sections[shown], data.runs[shown]));
  const player = players.get(shown);
  // A failure or doubt is understood from its end, and a success from its start.
  const breach = sections[shown].querySelector(".broken [data-step]");
  if (player && /^\d+$/.test(step)) player.go(Number(step) - player.run.first);
  else if (player && isNew && breach) player.go(player.positionOf(breach));
  else if (player && isNew) player.press(sections[shown].matches(".failed, .doubt") ? "End" : "Home");
}

document.addEventListener("keydown", (event) => {
  if (event.ctrlKey || event.altKey || event.metaKey) return;
  const neighbour = new Map([["n", 1], ["p", -1]]).get(event.key);
  if (neighbour && sections[shown + neighbour]) location.hash = sections[shown + neighbour].id;
  else if (players.get(shown)?.press(event.key)) event.preventDefault();
});
window.addEventListener("hashchange", route);
document.body.classList.add("live");
route();
