// The layers, side by side: pointing at a node, finding one, zooming, and saving the picture.

import { describeNeeds, drawNeeds } from "./needs.js";
import { mark, Panel, ring, spanX, spanY } from "./panel.js";
import { CanvasPen, SvgPen } from "./pens.js";
import { describe, isolate, LARGE, LARGEST, layers, nodes, places, Snapshot } from "./states.js";

const holder = /** @type {HTMLElement} */ (document.getElementById("layers"));
const finder = /** @type {HTMLInputElement} */ (document.getElementById("find"));
const naming = /** @type {HTMLInputElement} */ (document.getElementById("naming"));
const allNeeds = /** @type {HTMLInputElement | null} */ (document.getElementById("needs"));
const arrows = /** @type {HTMLCanvasElement | null} */ (document.getElementById("arrows"));
const panels = [...holder.children].map((figure, position) => new Panel(figure, position));

const GREATEST_ZOOM = 64;
/** How far an arrow key moves the view, in pixels. */
const KEY_STEP = 60;

/** All panels look at the same place. @type {Viewpoint} */
const viewpoint = { zoom: 1, centre: [spanX / 2, spanY / 2] };
/** @type {Snapshot | undefined} */
let now;
/** The node that is pointed at, or -1. */
let pointed = -1;
/** The node that was found or picked, which shows while none is pointed at, with a remark on it. */
let found = { node: -1, remark: "" };

function paint() {
  for (const panel of panels) {
    if (now) panel.paint(now, naming.checked);
    panel.highlight(pointed);
  }
  paintNeeds();
}

/** Draws the dependencies over all panels, with `pen` or else on the screen. @param {Pen} [pen] */
function paintNeeds(pen) {
  if (!arrows || !now) return;
  const frame = holder.getBoundingClientRect();
  const boxes = panels.map(({ box }) => box.getBoundingClientRect());
  /** @param {number} node @returns {Point | undefined} */
  const placeOf = (node) => {
    const { network = 0 } = nodes[node];
    const [{ points, inView }, { left, top }] = [panels[network], boxes[network]];
    return inView[node]
      ? [left - frame.left + points[node][0], top - frame.top + points[node][1]]
      : undefined;
  };
  const screen = new CanvasPen(arrows);
  if (!pen) screen.clear(frame.width, frame.height);
  const lost = drawNeeds(pen ?? screen, now, pointed, allNeeds?.checked ?? false, placeOf);
  arrows.dataset.lost = String(lost);
}

/** Shows `node` in every layer, or none if it is -1. @param {number} node */
function point(node, remark = "") {
  if (node !== pointed) {
    pointed = node;
    for (const panel of panels) panel.highlight(node);
    paintNeeds();
  }
  const story =
    node < 0 ? "" : `${isolate(nodes[node].name)} ${describe(nodes[node])} ${describeNeeds(node)}`;
  document.getElementById("pointed")?.replaceChildren(story + remark);
}

/** Points at `node` until another is chosen, and brings it into view. @param {number} node */
function choose(node, remark = "") {
  found = { node, remark };
  if (node >= 0 && !panels.some(({ inView }) => inView[node])) look(viewpoint.zoom, places[node]);
  point(node, remark);
}

/** Finds what is typed: a whole name or id, or else the start of one, or else a part. */
function find() {
  const wanted = finder.value.trim().toLowerCase();
  if (!wanted) return choose(-1);
  /** @param {(text: string) => boolean} test */
  const matches = (test) =>
    [...nodes.keys()].filter((at) =>
      [nodes[at].name, nodes[at].id].some((text) => test(text.toLowerCase())),
    );
  const whole = matches((text) => text === wanted);
  const all = whole.length > 0 ? whole : matches((text) => text.includes(wanted));
  const [node = -1] = [...whole, ...matches((text) => text.startsWith(wanted)), ...all];
  if (node < 0)
    choose(node, `No node in the drawing has “${isolate(finder.value)}” in its name or id.`);
  else
    choose(node, all.length > 1 ? `It is one of ${all.length.toLocaleString("en")} matches.` : "");
}

/** Looks at `centre`, or as near as keeps the panels filled. @param {number} zoom @param {number[]} centre */
function look(zoom, centre = viewpoint.centre) {
  viewpoint.zoom = Math.min(GREATEST_ZOOM, Math.max(1, zoom));
  const [x, y] = [spanX, spanY].map((span, axis) => {
    const margin = span / 2 / viewpoint.zoom;
    return Math.min(span - margin, Math.max(margin, centre[axis]));
  });
  viewpoint.centre = [x, y];
  holder.classList.toggle("zoomed", viewpoint.zoom > 1);
  for (const panel of panels) panel.look(viewpoint);
  paint();
}

/** Zooms about the chosen node, if there is one. @param {number} factor */
function zoomBy(factor) {
  look(viewpoint.zoom * factor, places[found.node]);
}

/** Lets the pointer and the keys move the view in `panel`. @param {Panel} panel */
function listen(panel) {
  const { box } = panel;
  /** The centre, moved by so many pixels. @param {number[]} pixels */
  const moved = (...pixels) => viewpoint.centre.map((at, axis) => at + pixels[axis] / panel.scale);
  /** Keeps the place under the pointer still. @param {MouseEvent} event @param {number} factor */
  const zoomAt = ({ offsetX, offsetY }, factor) => {
    const zoom = Math.min(GREATEST_ZOOM, viewpoint.zoom * factor);
    const share = 1 - viewpoint.zoom / zoom;
    look(zoom, moved(share * (offsetX - panel.width / 2), share * (offsetY - panel.height / 2)));
  };
  box.addEventListener("pointermove", (event) => {
    if (event.buttons && viewpoint.zoom > 1) {
      look(viewpoint.zoom, moved(-event.movementX, -event.movementY));
    } else point(panel.nearest(event));
  });
  box.addEventListener("pointerdown", (event) => point(panel.nearest(event)));
  box.addEventListener("mouseleave", () => point(found.node, found.remark));
  box.addEventListener("dblclick", (event) => zoomAt(event, 2));
  box.addEventListener("wheel", (event) => {
    // The plain wheel scrolls the page. A pinch on a touchpad arrives with the control key.
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    zoomAt(event, 2 ** Math.max(-1, Math.min(1, -event.deltaY / 100)));
  });
  box.addEventListener("keydown", (event) => {
    const arrow = ["ArrowLeft", "ArrowRight", "ArrowUp", "ArrowDown"].indexOf(event.key);
    if (arrow < 0 || viewpoint.zoom === 1) return;
    event.preventDefault();
    const step = arrow % 2 ? KEY_STEP : -KEY_STEP;
    look(viewpoint.zoom, arrow < 2 ? moved(step, 0) : moved(0, step));
  });
}

/** Sizes the panels to the screen and to the drawing's shape. */
function arrange() {
  // Arrows that all ran along one row would hide each other.
  const smallest = layers.length > 6 ? 150 : arrows && layers.length === 4 ? 420 : 280;
  const most = Math.max(1, Math.floor(holder.clientWidth / smallest));
  // As few columns as need no more rows, so that the last row is nearly full.
  const columns = Math.ceil(layers.length / Math.ceil(layers.length / most));
  holder.style.setProperty("--columns", String(columns));
  const width = panels[0].box.clientWidth;
  const tallest = layers.length === 1 ? 560 : 440;
  const height = Math.round(Math.min(tallest, width * Math.min(1, Math.max(0.4, spanY / spanX))));
  holder.style.setProperty("--height", `${height}px`);
  if (width !== panels[0].width) look(viewpoint.zoom);
}

/** Saves the panels as they stand on the screen, with the key below them. */
function save() {
  if (!now) return;
  const frame = holder.getBoundingClientRect();
  const key = /** @type {NodeListOf<HTMLElement>} */ (
    document.querySelectorAll(".key li:not([hidden])")
  );
  const file = new SvgPen({
    "font-family": "Helvetica, Arial, sans-serif",
    "stroke-linejoin": "round",
  });
  file.add("rect", { width: "100%", height: "100%", fill: "white" });
  for (const panel of panels) {
    const { left, top, width, height } = panel.box.getBoundingClientRect();
    const [x, y] = [left - frame.left, top - frame.top];
    file.text(layers[panel.position].name, [x + 10, y - 8], true);
    panel.draw(new SvgPen({ x, y, width, height }, file), now, naming.checked);
  }
  paintNeeds(file);
  let [x, y] = [16, frame.height + 16];
  for (const { dataset, textContent } of key) {
    const width = panels[0].base.measure(textContent, false) + 36;
    if (x + width > frame.width) [x, y] = [16, y + 18];
    if (dataset.state) mark(file, Number(dataset.state), [x, y - 4], 4);
    if ("ring" in dataset) ring(file, [x, y - 4], 4);
    file.text(textContent, [x + 11, y], false);
    x += width;
  }
  const size = { width: frame.width, height: y + 12, viewBox: `0 0 ${frame.width} ${y + 12}` };
  for (const [name, value] of Object.entries(size)) file.svg.setAttribute(name, String(value));
  const svg = new Blob([new XMLSerializer().serializeToString(file.svg)], {
    type: "image/svg+xml",
  });
  const download = `${now.moment.inCascade ? "round" : "removal"}-${now.moment.number}.svg`;
  Object.assign(document.createElement("a"), { href: URL.createObjectURL(svg), download }).click();
}

arrange();
panels.forEach(listen);
addEventListener("resize", arrange);
naming.addEventListener("input", paint);
allNeeds?.addEventListener("input", paint);
finder.addEventListener("input", find);
finder.addEventListener(
  "focus",
  () => finder.list?.append(...nodes.map(({ name }) => new Option("", name))),
  { once: true },
);
document.getElementById("zoom-in")?.addEventListener("click", () => zoomBy(2));
document.getElementById("zoom-out")?.addEventListener("click", () => zoomBy(0.5));
document.getElementById("save")?.addEventListener("click", save);
document.addEventListener("pick", ({ detail: id }) => {
  const node = nodes.findIndex((node) => node.id === id);
  finder.value = nodes[node]?.name ?? "";
  choose(node, node < 0 ? `${isolate(id)} is not among the nodes that are drawn.` : "");
  holder.closest("section")?.scrollIntoView();
});
document.addEventListener("moment", ({ detail }) => {
  now = new Snapshot(detail);
  const { states } = now;
  const count = (/** @type {number} */ state) =>
    String(states.filter((own) => own === state).length);
  Object.assign(holder.dataset, { largest: count(LARGEST), others: count(LARGE) });
  paint();
});
