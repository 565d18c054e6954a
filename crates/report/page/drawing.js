// The layers, side by side. Each has one canvas for the network and one for the node pointed at.

/** @type {Drawing} */
const { nodes, places, layers } = JSON.parse(
  document.getElementById("drawing-data")?.textContent ?? "",
);
const holder = /** @type {HTMLElement} */ (document.getElementById("layers"));
const finder = /** @type {HTMLInputElement} */ (document.getElementById("find"));

/** A node's state. An edge is drawn in the lower state of its ends. */
const [OUTSIDE, REMOVED, FALLING, LARGE] = [0, 1, 2, 3];
const style = getComputedStyle(holder);
const [GREY, INK, ORANGE, BLUE] = ["grey", "ink", "orange", "blue"].map((name) =>
  style.getPropertyValue(`--${name}`),
);

const PADDING = 14;
/** How near the pointer must come to a node, in pixels. */
const REACH = 16;
/** Up to this many nodes, all are named. */
const MOST_NAMED = 30;

const [spanX, spanY] = [0, 1].map((axis) => Math.max(1, ...places.map((place) => place[axis])));
const states = new Uint8Array(nodes.length);
/** @type {Moment | undefined} */
let moment;
/** The node that is pointed at, or -1. */
let pointed = -1;

/** @param {DrawnNode} node @param {Moment} now */
function stateOf(node, { inCascade, number, before }) {
  if (node.removal !== null && (inCascade || node.removal <= number)) return REMOVED;
  const leaves = (inCascade ? node.round : node.step) ?? Infinity;
  if (!node.large || leaves <= before) return OUTSIDE;
  return leaves <= number ? FALLING : LARGE;
}

/** Whether the node has been removed at this very moment. @param {number} node */
function isJustRemoved(node) {
  if (moment === undefined || states[node] !== REMOVED) return false;
  return moment.inCascade ? moment.number === 0 : (nodes[node].removal ?? 0) > moment.before;
}

/** @param {DrawnNode} node */
function fate({ large, removal, step, round }) {
  if (removal !== null) return `is removal ${removal}`;
  if (!large) return "is outside the large cluster from the start";
  if (step === null) return "stays in the large cluster";
  return `is cut off by removal ${step}, or in round ${round} of the cascade`;
}

class Panel {
  /** @param {Element} figure @param {number} position */
  constructor(figure, position) {
    this.figure = figure;
    this.position = position;
    this.edges = layers[position].edges;
    this.box = /** @type {HTMLElement} */ (figure.querySelector("div"));
    const contexts = [...figure.querySelectorAll("canvas")].map((each) => each.getContext("2d"));
    this.base = /** @type {CanvasRenderingContext2D} */ (contexts[0]);
    this.overlay = /** @type {CanvasRenderingContext2D} */ (contexts[1]);
    /** @type {[number, number][]} */
    this.points = places;
    this.width = 0;
    this.radius = 0;
    this.box.addEventListener("pointermove", (event) => point(this.nearest(event)));
    this.box.addEventListener("pointerdown", (event) => point(this.nearest(event)));
    this.box.addEventListener("mouseleave", pointAtFound);
  }

  /** @param {number} width @param {number} height */
  resize(width, height) {
    for (const context of [this.base, this.overlay]) {
      context.canvas.width = width * devicePixelRatio;
      context.canvas.height = height * devicePixelRatio;
      context.scale(devicePixelRatio, devicePixelRatio);
    }
    const scale = Math.min((width - 2 * PADDING) / spanX, (height - 2 * PADDING) / spanY);
    const [left, top] = [(width - scale * spanX) / 2, (height - scale * spanY) / 2];
    this.points = places.map(([x, y]) => [left + scale * x, top + scale * y]);
    this.width = width;
    this.radius = Math.min(6, Math.max(1.1, 0.12 * Math.sqrt((width * height) / nodes.length)));
  }

  /** @param {PointerEvent} event */
  nearest({ offsetX, offsetY }) {
    const distances = this.points.map(([x, y]) => Math.hypot(x - offsetX, y - offsetY));
    return distances.indexOf(Math.min(REACH, ...distances));
  }

  /**
   * @param {CanvasRenderingContext2D} context @param {[number, number][]} edges
   * @param {string} colour @param {number} opacity
   */
  stroke(context, edges, colour, opacity, width = 1 / devicePixelRatio) {
    Object.assign(context, { strokeStyle: colour, globalAlpha: opacity, lineWidth: width });
    // One path of thousands of edges takes far longer to paint than many short ones.
    for (let start = 0; start < edges.length; start += 100) {
      context.beginPath();
      for (const [u, v] of edges.slice(start, start + 100)) {
        context.moveTo(...this.points[u]);
        context.lineTo(...this.points[v]);
      }
      context.stroke();
    }
    context.globalAlpha = 1;
  }

  paint() {
    const context = this.base;
    context.clearRect(0, 0, context.canvas.width, context.canvas.height);
    /** @type {[number, number][][]} */
    const byState = [[], [], [], []];
    for (const edge of this.edges) {
      const state = Math.min(states[edge[0]], states[edge[1]]);
      // A removed node's edges show only as it goes.
      if (edge.every((end) => states[end] !== REMOVED || isJustRemoved(end))) {
        byState[state].push(edge);
      }
    }
    /** The more edges, the paler each. @param {number} count */
    const opacity = (count) =>
      Math.min(0.7, Math.max(0.04, this.width / 42 / Math.sqrt(count + 1)));
    const all = opacity(this.edges.length);
    this.stroke(context, byState[OUTSIDE], GREY, 0.55 * all);
    this.stroke(context, byState[LARGE], BLUE, opacity(byState[LARGE].length));
    this.stroke(context, byState[REMOVED], INK, 0.5 * opacity(byState[REMOVED].length));
    this.stroke(context, byState[FALLING], ORANGE, 1.4 * opacity(byState[FALLING].length), 1.3);
    for (const state of [OUTSIDE, LARGE, FALLING, REMOVED]) {
      states.forEach((own, node) => {
        if (own === state) this.mark(node);
      });
    }
    const latest = moment?.inCascade
      ? -1
      : nodes.findIndex((node) => node.removal === moment?.number);
    nodes.forEach((_, node) => {
      if (node === latest || nodes.length <= MOST_NAMED) this.label(context, node, node === latest);
    });
    const hasTurn = moment?.frame.layer === this.position;
    this.figure.classList.toggle("turn", hasTurn);
    this.figure.querySelector("span")?.replaceChildren(hasTurn ? "its turn" : "");
  }

  /** Each state has a shape of its own, so that colour is not needed. @param {number} node */
  mark(node) {
    const [context, state, [x, y]] = [this.base, states[node], this.points[node]];
    const size = this.radius * [0.75, isJustRemoved(node) ? 1.5 : 1.1, 1.6, 1][state];
    context.beginPath();
    if (state === REMOVED) {
      for (const slope of [size, -size]) {
        context.moveTo(x - size, y - slope);
        context.lineTo(x + size, y + slope);
      }
    } else if (state === FALLING) {
      context.moveTo(x, y - size);
      context.lineTo(x + size, y);
      context.lineTo(x, y + size);
      context.lineTo(x - size, y);
      context.closePath();
    } else {
      context.arc(x, y, size, 0, 2 * Math.PI);
    }
    context.fillStyle = ["white", INK, ORANGE, BLUE][state];
    context.strokeStyle = [GREY, INK, INK, "white"][state];
    context.lineWidth = this.radius * [0.25, 0.55, 0.18, 0.2][state];
    context.fill();
    context.stroke();
  }

  /** @param {CanvasRenderingContext2D} context @param {number} node @param {boolean} isBold */
  label(context, node, isBold) {
    const [[x, y], { name }] = [this.points[node], nodes[node]];
    context.font = `${isBold ? "600 13px" : "11px"} ${style.fontFamily}`;
    const width = Math.min(context.measureText(name).width, this.width - 8);
    const left = Math.min(Math.max(4, x - width / 2), this.width - 4 - width);
    const baseline = y > 30 ? y - this.radius - 7 : y + this.radius + 16;
    Object.assign(context, {
      strokeStyle: "white",
      fillStyle: INK,
      lineWidth: 4,
      lineJoin: "round",
    });
    context.strokeText(name, left, baseline, width);
    context.fillText(name, left, baseline, width);
  }

  highlight() {
    const context = this.overlay;
    context.clearRect(0, 0, context.canvas.width, context.canvas.height);
    if (pointed < 0) return;
    const own = this.edges.filter((edge) => edge.includes(pointed));
    this.stroke(context, own, INK, 0.85, 1.3);
    context.beginPath();
    context.arc(...this.points[pointed], this.radius + 4, 0, 2 * Math.PI);
    context.lineWidth = 2;
    context.stroke();
    this.label(context, pointed, true);
  }
}

const panels = [...holder.children].map((figure, position) => new Panel(figure, position));

/** Shows `node` in every layer, or none if it is -1. @param {number} node */
function point(node) {
  if (node === pointed) return;
  pointed = node;
  for (const panel of panels) panel.highlight();
  const degrees = layers.slice(0, 6).map(({ name, edges }) => {
    return `${edges.filter((edge) => edge.includes(node)).length} in ${name}`;
  });
  const story =
    node < 0 ? "" : `${nodes[node].name} ${fate(nodes[node])}. Links: ${degrees.join(", ")}.`;
  document.getElementById("pointed")?.replaceChildren(story);
}

function pointAtFound() {
  const wanted = finder.value.trim().toLowerCase();
  point(wanted ? nodes.findIndex(({ name }) => name.toLowerCase() === wanted) : -1);
}

/** Sizes the panels to the screen and to the drawing's shape. */
function arrange() {
  const smallest = layers.length > 6 ? 150 : 280;
  const most = Math.max(1, Math.floor(holder.clientWidth / smallest));
  // As few columns as need no more rows, so that the last row is nearly full.
  const columns = Math.ceil(layers.length / Math.ceil(layers.length / most));
  holder.style.setProperty("--columns", String(columns));
  const width = panels[0].box.clientWidth;
  const tallest = layers.length === 1 ? 560 : 440;
  const height = Math.round(Math.min(tallest, width * Math.min(1, Math.max(0.4, spanY / spanX))));
  holder.style.setProperty("--height", `${height}px`);
  if (width === panels[0].width) return;
  for (const panel of panels) {
    panel.resize(width, height);
    if (moment) panel.paint();
    panel.highlight();
  }
}

arrange();
addEventListener("resize", arrange);
finder.addEventListener("input", pointAtFound);
finder.addEventListener(
  "focus",
  () => finder.list?.append(...nodes.map(({ name }) => new Option("", name))),
  { once: true },
);
document.addEventListener("moment", ({ detail }) => {
  moment = detail;
  states.set(nodes.map((node) => stateOf(node, detail)));
  holder.dataset.large = String(states.filter((state) => state === LARGE).length);
  for (const panel of panels) panel.paint();
});
