// The dependencies, as arrows from a supporter in one panel to its dependent in another.

import { GREY, INK, ORANGE } from "./pens.js";
import { drawing, FALLING, LARGEST, nodes } from "./states.js";

/** An arrow bends by this share of its length, so that two that run opposite ways do not meet. */
const BEND = 0.06;
/** The straight pieces of an arrow. */
const PIECES = 14;
/** The length of an arrow's head, and its distance from the dependent, in pixels. */
const HEAD = 9;

/** The shaft and the head. @param {Point} from @param {Point} to @returns {Point[][]} */
function arrow([x, y], [u, v]) {
  /** @param {number} share @returns {Point} */
  const along = (share) => {
    const aside = 4 * BEND * share * (1 - share);
    return [x + share * (u - x) + aside * (v - y), y + share * (v - y) - aside * (u - x)];
  };
  const end = Math.max(0, 1 - HEAD / Math.hypot(u - x, v - y));
  const shaft = Array.from({ length: PIECES + 1 }, (_, at) => along((end * at) / PIECES));
  const [before, tip] = shaft.slice(-2);
  const heading = Math.atan2(tip[1] - before[1], tip[0] - before[0]);
  /** @param {number} turn @returns {Point} */
  const barb = (turn) => [
    tip[0] - HEAD * Math.cos(heading + turn),
    tip[1] - HEAD * Math.sin(heading + turn),
  ];
  return [shaft, [barb(-0.4), tip, barb(0.4)]];
}

/**
 * Draws the needs that are lost at this moment, those of the `pointed` node, and if `hasAll` the others.
 * `placeOf` gives a node's place under the pen, unless it is out of view. It returns how many are lost.
 * @param {Pen} pen @param {Snapshot} now @param {number} pointed @param {boolean} hasAll
 * @param {(node: number) => Point | undefined} placeOf
 */
export function drawNeeds(pen, { states, moment }, pointed, hasAll, placeOf) {
  // In the cascade, a supporter that falls in this round takes its dependent only in the next.
  const supports = (/** @type {number} */ node) =>
    states[node] === LARGEST || (moment.inCascade && states[node] === FALLING);
  /** @type {Point[][][]} */
  const [met, lost, chosen] = [[], [], []];
  let lostNeeds = 0;
  for (const [dependent, supporters] of drawing.needs ?? []) {
    const isLost = states[dependent] === FALLING && !supporters.some(supports);
    lostNeeds += Number(isLost);
    for (const supporter of supporters) {
      const [from, to] = [placeOf(supporter), placeOf(dependent)];
      if (!from || !to || supporter === dependent) continue;
      if (supporter === pointed || dependent === pointed) chosen.push(...arrow(from, to));
      else if (isLost) lost.push(...arrow(from, to));
      else if (hasAll && supports(supporter) && supports(dependent)) met.push(...arrow(from, to));
    }
  }
  /** The more `lines` there are, the paler each. @param {Point[][]} lines @param {number} few */
  const opacity = (lines, few) =>
    Math.max(0.03, Math.min(0.9, Math.sqrt(few / (lines.length + 1))));
  pen.lines(met, { stroke: GREY, width: 0.8, opacity: 0.6 * opacity(met, 50) });
  pen.lines(lost, { stroke: ORANGE, width: 1.6, opacity: opacity(lost, 80) });
  pen.lines(chosen, { stroke: INK, width: 1.3, opacity: opacity(chosen, 40) });
  return lostNeeds;
}

/** The sentences on what `node` needs and supports. @param {number} node */
export function describeNeeds(node) {
  const needs = drawing.needs ?? [];
  const names = (/** @type {number[]} */ all) =>
    all.length > 4 ? `one of ${all.length} nodes` : all.map((at) => nodes[at].name).join(" or ");
  const own = needs.filter(([dependent]) => dependent === node).map(([, all]) => names(all));
  const supported = needs.filter(([, all]) => all.includes(node)).length;
  return [
    own.length > 0 ? `It needs ${own.join(", and ")}. ` : "",
    supported > 0 ? `It supports ${supported} node${supported > 1 ? "s" : ""}. ` : "",
  ].join("");
}
