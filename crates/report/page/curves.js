// A curve for each phase of the playback, with a dot where the slider stands.

/** @type {Playback} */
const playback = JSON.parse(document.getElementById("playback-data")?.textContent ?? "");
const slider = /** @type {HTMLInputElement} */ (document.getElementById("slider"));
const holder = /** @type {HTMLElement} */ (document.getElementById("curves"));

const HEIGHT = document.getElementById("layers") ? 170 : 300;
const MARGIN = { top: 28, right: 16, bottom: 36 };
const highest = Math.max(playback.cap ?? 1, playback.removals.frames[0][1].largest);

/** @type {Moment | undefined} */
let moment;

/**
 * @param {Element} parent @param {string} name @param {Record<string, string | number>} attributes
 * @param {string} [text]
 */
function add(parent, name, attributes, text = "") {
  const element = document.createElementNS("http://www.w3.org/2000/svg", name);
  for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, String(value));
  element.textContent = text;
  return parent.appendChild(element);
}

/** At most `most` + 1 round whole numbers from 0 to `end`. @param {number} end @param {number} most */
function ticks(end, most) {
  const power = 10 ** Math.floor(Math.log10(Math.max(1, end / most)));
  const gap = power * ([1, 2, 5].find((factor) => end / (factor * power) <= most) ?? 10);
  return Array.from({ length: Math.floor(end / gap) + 1 }, (_, at) => at * gap);
}

class Curve {
  /** @param {Phase} phase @param {boolean} inCascade */
  constructor(phase, inCascade) {
    this.phase = phase;
    this.inCascade = inCascade;
    this.last = Math.max(1, phase.frames[phase.frames.length - 1][0]);
    this.left = 16 + 7 * highest.toLocaleString("en").length;
    this.width = 0;
    this.box = holder.appendChild(document.createElement("div"));
    this.svg = add(this.box, "svg", { height: HEIGHT, role: "img", "aria-label": phase.title });
    this.cursor = add(this.svg, "g", {});
    this.box.addEventListener("pointerdown", (event) => this.seek(event));
    this.box.addEventListener("pointermove", (event) => event.buttons && this.seek(event));
    new ResizeObserver(() => this.draw()).observe(this.box);
  }

  /** @param {number} number */
  x(number) {
    return this.left + (number / this.last) * (this.width - this.left - MARGIN.right);
  }

  /** @param {number} size */
  y(size) {
    return MARGIN.top + (1 - size / highest) * (HEIGHT - MARGIN.top - MARGIN.bottom);
  }

  draw() {
    const { svg, phase } = this;
    this.width = this.box.clientWidth;
    const [left, right, bottom] = [this.x(0), this.x(this.last), this.y(0)];
    /** @param {number} size @param {string} kind */
    const rule = (size, kind) =>
      add(svg, "path", { class: kind, d: `M${left},${this.y(size)}H${right}` });
    svg.replaceChildren();
    add(svg, "text", { class: "title", x: 0, y: 14 }, phase.title);
    for (const size of ticks(highest, HEIGHT / 45)) {
      rule(size, "grid");
      add(
        svg,
        "text",
        { class: "end", x: left - 8, y: this.y(size) + 4 },
        size.toLocaleString("en"),
      );
    }
    for (const number of ticks(this.last, this.width / 80)) {
      const place = { class: "middle", x: this.x(number), y: bottom + 16 };
      add(svg, "text", place, number.toLocaleString("en"));
    }
    add(svg, "text", { class: "middle", x: (left + right) / 2, y: HEIGHT - 4 }, phase.unit);
    const line = phase.frames.map(([at, frame]) => `${this.x(at)},${this.y(frame.largest)}`);
    add(svg, "path", { class: "area", d: `M${left},${bottom}L${line.join("L")}V${bottom}` });
    if (playback.cap !== null) {
      rule(playback.cap, "cap");
      const cap = `cap: ${playback.cap.toLocaleString("en")}`;
      add(svg, "text", { x: left + 6, y: this.y(playback.cap) - 5 }, cap);
    }
    add(svg, "path", { class: "line", d: `M${line.join("L")}` });
    svg.append(this.cursor);
    this.mark();
  }

  mark() {
    this.cursor.replaceChildren();
    if (moment?.inCascade !== this.inCascade) return;
    const [x, y] = [this.x(moment.number), this.y(moment.frame.largest)];
    add(this.cursor, "path", { class: "stem", d: `M${x},${MARGIN.top}V${this.y(0)}` });
    add(this.cursor, "circle", { class: "dot", cx: x, cy: y, r: 5 });
  }

  /** Moves the slider to the frame under the pointer. @param {PointerEvent} event */
  seek(event) {
    const x = event.clientX - this.box.getBoundingClientRect().left;
    const share = Math.min(1, Math.max(0, (x - this.x(0)) / (this.x(this.last) - this.x(0))));
    const first = this.inCascade ? playback.removals.frames.length : 0;
    slider.valueAsNumber = first + Math.round(share * (this.phase.frames.length - 1));
    slider.dispatchEvent(new Event("input"));
  }
}

const curves = [new Curve(playback.removals, false)];
if (playback.cascade) curves.push(new Curve(playback.cascade, true));
document.addEventListener("moment", (event) => {
  moment = event.detail;
  for (const curve of curves) curve.mark();
});
