// One layer of the drawing. It has one canvas for the network and one for the node pointed at.

import { BLUE, CanvasPen, GREEN, GREY, INK, ORANGE } from "./pens.js";
import { FALLING, LARGE, LARGEST, layers, nodes, OUTSIDE, places, REMOVED } from "./states.js";

const PADDING = 14;
/** How near the pointer must come to a node, in pixels. */
const REACH = 16;
/** Where no more nodes than this are in view, all are named. */
const MOST_NAMED = 30;
/** The square pixels of a panel for each name, so that names do not hide the network. */
const AREA_PER_NAME = 16_000;

export const [spanX, spanY] = [0, 1].map((axis) =>
  Math.max(1, ...places.map((place) => place[axis])),
);

/**
 * Draws the sign of a `state`. Each has a shape of its own, so that colour is not needed.
 * @param {Pen} pen @param {number} state @param {Point} centre @param {number} radius
 */
export function mark(pen, state, [x, y], radius) {
  const size = radius * [0.75, 1.1, 1.6, 1, 1][state];
  /** A line through corners, each given as two numbers. @param {number[]} corners @returns {Point[]} */
  const line = (...corners) =>
    corners.flatMap((across, at) =>
      at % 2 ? [] : [[x + size * across, y + size * corners[at + 1]]],
    );
  const paint = {
    fill: ["white", undefined, ORANGE, GREEN, BLUE][state],
    stroke: [GREY, INK, INK, "white", "white"][state],
    width: radius * [0.25, 0.55, 0.18, 0.2, 0.2][state],
  };
  if (state === REMOVED) pen.lines([line(-1, -1, 1, 1), line(-1, 1, 1, -1)], paint);
  else if (state === FALLING) pen.lines([line(0, -1, 1, 0, 0, 1, -1, 0, 0, -1)], paint);
  else if (state === LARGE) pen.lines([line(-1, -1, 1, -1, 1, 1, -1, 1, -1, -1)], paint);
  else pen.circle([x, y], size, paint);
}

/** Draws the sign of a source around that of its state. @param {Pen} pen @param {Point} centre @param {number} radius */
export function ring(pen, centre, radius) {
  pen.circle(centre, 1.55 * radius, { stroke: INK, width: Math.min(1, radius / 4) });
}

export class Panel {
  /** @param {Element} figure @param {number} position */
  constructor(figure, position) {
    this.figure = figure;
    this.position = position;
    this.edges = layers[position].edges;
    /** Whether each node is drawn here. One of separate networks is in its own panel alone. */
    this.isOwn = nodes.map(({ network = position }) => network === position);
    this.box = /** @type {HTMLElement} */ (figure.querySelector("div"));
    const pens = [...figure.querySelectorAll("canvas")].map((canvas) => new CanvasPen(canvas));
    this.base = pens[0];
    this.overlay = pens[1];
    /** @type {Point[]} */
    this.points = places;
    /** @type {boolean[]} */
    this.inView = [];
    this.width = 0;
    this.height = 0;
    /** Pixels for each unit of the places. */
    this.scale = 1;
    this.zoom = 1;
    this.radius = 0;
  }

  /** Finds where each node is on the screen. @param {Viewpoint} viewpoint */
  look({ zoom, centre: [centreX, centreY] }) {
    const [width, height] = [this.box.clientWidth, this.box.clientHeight];
    const scale = zoom * Math.min((width - 2 * PADDING) / spanX, (height - 2 * PADDING) / spanY);
    this.points = places.map(([x, y]) => [
      width / 2 + scale * (x - centreX),
      height / 2 + scale * (y - centreY),
    ]);
    this.inView = this.points.map(
      ([x, y], node) => this.isOwn[node] && x >= 0 && y >= 0 && x <= width && y <= height,
    );
    const room = Math.sqrt((width * height) / this.isOwn.filter(Boolean).length);
    const radius = Math.min(6, Math.max(1.1, 0.12 * room * zoom ** 0.7));
    Object.assign(this, { width, height, scale, zoom, radius });
  }

  /** The node under the pointer, or -1. @param {MouseEvent} event */
  nearest({ offsetX, offsetY }) {
    const distances = this.points.map(([x, y], node) =>
      this.isOwn[node] ? Math.hypot(x - offsetX, y - offsetY) : Infinity,
    );
    return distances.indexOf(Math.min(REACH, ...distances));
  }

  /** @param {Snapshot} now @param {boolean} hasNames */
  paint(now, hasNames) {
    this.base.clear(this.width, this.height);
    this.draw(this.base, now, hasNames);
    let hasTurn = now.moment.frame.layer === this.position;
    let remark = hasTurn ? "its turn" : "";
    if (nodes[0].network !== undefined) {
      const states = now.states.filter((_, node) => this.isOwn[node]);
      hasTurn = states.includes(FALLING);
      remark = `${states.filter((state) => state === LARGEST).length} of ${states.length} work`;
    }
    this.figure.classList.toggle("turn", hasTurn);
    this.figure.querySelector("span")?.replaceChildren(remark);
  }

  /** @param {Pen} pen @param {Snapshot} now @param {boolean} hasNames */
  draw(pen, now, hasNames) {
    this.drawEdges(pen, now);
    const shown = [...nodes.keys()].filter((node) => this.inView[node]);
    for (const state of [OUTSIDE, LARGE, LARGEST, FALLING, REMOVED]) {
      for (const node of shown.filter((node) => now.states[node] === state)) {
        mark(pen, state, this.points[node], this.radius * (now.isJustRemoved(node) ? 1.4 : 1));
      }
    }
    for (const node of shown.filter((node) => nodes[node].source))
      ring(pen, this.points[node], this.radius);
    if (hasNames) this.drawNames(pen, now, shown);
  }

  /** @param {Pen} pen @param {Snapshot} now */
  drawEdges(pen, now) {
    /** @type {Point[][][]} */
    const byState = [[], [], [], [], []];
    const { removals } = layers[this.position];
    for (const [at, edge] of this.edges.entries()) {
      // An edge that only passes through the view would hide those of the nodes in it.
      const isInView = this.inView[edge[0]] || this.inView[edge[1]];
      const state = isInView ? now.edgeState(edge, removals?.[at]) : undefined;
      if (state !== undefined) byState[state].push([this.points[edge[0]], this.points[edge[1]]]);
    }
    /** The more ink the `lines` take, the paler each, so that the nodes show. @param {Point[][]} lines */
    const opacity = (lines) => {
      const lengths = lines.map(([[x, y], [u, v]]) =>
        Math.min(this.width, Math.hypot(x - u, y - v)),
      );
      const cover = lengths.reduce((sum, length) => sum + length, 1) / (this.width * this.height);
      return Math.min(0.7, Math.max(0.02, (0.075 * Math.sqrt(this.zoom)) / cover ** 0.8));
    };
    const large = opacity([...byState[LARGE], ...byState[LARGEST]]);
    /** @param {number} state @param {string} stroke @param {number} opacity */
    const draw = (state, stroke, opacity, width = 0.8) =>
      pen.lines(byState[state], { stroke, opacity, width });
    draw(OUTSIDE, GREY, 0.55 * opacity(byState.flat()));
    draw(LARGE, GREEN, large);
    draw(LARGEST, BLUE, large);
    // Removed edges are the answer, where those of a removed node are only its trace.
    draw(REMOVED, INK, (removals ? 1.4 : 0.5) * opacity(byState[REMOVED]), removals ? 1.3 : 0.8);
    draw(FALLING, ORANGE, 1.4 * opacity(byState[FALLING]), 1.3);
  }

  /**
   * Names the latest removal, then the others from the first, as far as there is room.
   * @param {Pen} pen @param {Snapshot} now @param {number[]} shown
   */
  drawNames(pen, { states, moment }, shown) {
    /** @param {number} node */
    const turn = (node) => {
      const removal = states[node] === REMOVED ? (nodes[node].removal ?? 0) : nodes.length + 1;
      return !moment.inCascade && removal === moment.number ? 0 : removal;
    };
    const named = shown.filter((node) => states[node] === REMOVED || shown.length <= MOST_NAMED);
    const room = (this.zoom * this.width * this.height) / AREA_PER_NAME;
    const most = shown.length <= MOST_NAMED ? MOST_NAMED : room;
    /** @type {Label[]} */
    const placed = [];
    for (const node of named.sort((a, b) => turn(a) - turn(b))) {
      if (placed.length >= most) break;
      const label = this.label(node, turn(node) === 0);
      const [x, y] = label.start;
      const isClear = placed.every(
        ({ start, width }) =>
          Math.abs(y - start[1]) > 15 || x > start[0] + width + 6 || start[0] > x + label.width + 6,
      );
      if (!isClear) continue;
      placed.push(label);
      pen.text(this.name(node), label.start, turn(node) === 0);
    }
  }

  /** A node's name, without that of its network, which heads the panel. @param {number} node */
  name(node) {
    const [{ name }, prefix] = [nodes[node], `${layers[this.position].name}:`];
    return name.startsWith(prefix) ? name.slice(prefix.length) : name;
  }

  /** Where a node's name goes. @param {number} node @param {boolean} isBold @returns {Label} */
  label(node, isBold) {
    const [[x, y], width] = [this.points[node], this.base.measure(this.name(node), isBold)];
    const left = Math.max(4, Math.min(x - width / 2, this.width - 4 - width));
    return { start: [left, y > 30 ? y - this.radius - 6 : y + this.radius + 16], width };
  }

  /** Shows `node` with its edges, or none if it is -1. @param {number} node */
  highlight(node) {
    const pen = this.overlay;
    pen.clear(this.width, this.height);
    if (node < 0 || !this.isOwn[node]) return;
    const own = this.edges.filter((edge) => edge.includes(node));
    const lines = own.map((edge) => edge.map((end) => this.points[end]));
    pen.lines(lines, {
      stroke: INK,
      width: 1.3,
      opacity: Math.min(0.85, 6 / Math.sqrt(own.length + 1)),
    });
    pen.circle(this.points[node], this.radius + 4, { stroke: INK, width: 2 });
    if (this.inView[node]) pen.text(this.name(node), this.label(node, true).start, true);
  }
}
