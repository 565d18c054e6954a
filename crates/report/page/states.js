// The drawn nodes, and the state of each where the slider stands.

/** @type {Drawing} */
export const drawing = JSON.parse(document.getElementById("drawing-data")?.textContent ?? "");
export const { nodes, places, layers } = drawing;

/** A node's state. An edge is drawn in the lower state of its ends. */
export const [OUTSIDE, REMOVED, FALLING, LARGE, LARGEST] = [0, 1, 2, 3, 4];

export class Snapshot {
  /** @param {Moment} moment */
  constructor(moment) {
    this.moment = moment;
    /** A number for each node's cluster. It means something only while the node is in a large one. */
    this.clusters = new Uint16Array(nodes.length);
    const sizes = [0];
    const splits = moment.inCascade ? drawing.cascade_splits : drawing.removal_splits;
    for (const { parts } of splits.filter(({ number }) => number <= moment.number)) {
      for (const part of parts) {
        for (const node of part) this.clusters[node] = sizes.length;
        sizes.push(0);
      }
    }
    const states = nodes.map((node) => stateOf(node, moment));
    states.forEach((state, node) => {
      if (state === LARGE) sizes[this.clusters[node]] += 1;
    });
    const largest = sizes.indexOf(Math.max(...sizes));
    this.states = states.map((state, node) =>
      state === LARGE && this.clusters[node] === largest ? LARGEST : state,
    );
  }

  /** Whether the node has been removed at this very moment. @param {number} node */
  isJustRemoved(node) {
    const { inCascade, number, before } = this.moment;
    if (this.states[node] !== REMOVED) return false;
    return inCascade ? number === 0 : (nodes[node].removal ?? 0) > before;
  }

  /**
   * The state in which an edge is drawn, if it is. `removal` is its place in an order of edges, or 0.
   * @param {Edge} edge
   */
  edgeState([u, v], removal = 0) {
    if (removal > 0 && (this.moment.inCascade || removal <= this.moment.number)) return REMOVED;
    // A removed node's edges show only as it goes.
    const isGone = (/** @type {number} */ end) =>
      this.states[end] === REMOVED && !this.isJustRemoved(end);
    if (isGone(u) || isGone(v)) return undefined;
    const state = Math.min(this.states[u], this.states[v]);
    return state >= LARGE && this.clusters[u] !== this.clusters[v] ? OUTSIDE : state;
  }
}

/** @param {DrawnNode} node @param {Moment} now */
function stateOf(node, { inCascade, number, before }) {
  if (node.removal !== null && (inCascade || node.removal <= number)) return REMOVED;
  const leaves = (inCascade ? node.round : node.step) ?? Infinity;
  if (!node.large || leaves <= before) return OUTSIDE;
  return leaves <= number ? FALLING : LARGE;
}

/** The sentences that follow a node's name: what becomes of it, and its links. @param {DrawnNode} node */
export function describe(node) {
  if (drawing.needs) return describeSupply(node);
  const { large, removal, step, round, degrees } = node;
  // One layer has no cascade.
  const inRound = layers.length > 1 ? `, or in round ${round} of the cascade` : "";
  let fate = `is cut off by removal ${step}${inRound}`;
  if (removal !== null) fate = `is removal ${removal}`;
  else if (!large) fate = "is in no large cluster from the start";
  else if (step === null) fate = "stays in a large cluster";
  const counts = degrees.map((degree) => degree.toLocaleString("en"));
  const links = layers.map(({ name }, at) => `${counts[at]} in ${isolate(name)}`);
  return `${fate}. Links: ${layers.length > 1 ? links.join(", ") : counts[0]}.`;
}

/** The same where there are sources, needs or demand. @param {DrawnNode} node */
function describeSupply({ large, removal, step, round, reason, source }) {
  let fate = `fails with removal ${step}. In round ${round} of the cascade: ${reason}`;
  if (removal !== null) fate = `is removal ${removal}`;
  else if (!large) fate = `never works: ${reason}`;
  else if (step === null) fate = "goes on working";
  return `${fate}.${source ? " It is a source." : ""}`;
}

/** Keeps a right-to-left `name` from turning the words around it. @param {string} name */
export function isolate(name) {
  return `\u2068${name}\u2069`;
}
