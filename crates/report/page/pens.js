// Two pens that take the same strokes: one paints the screen, and the other writes an SVG file.

const rootStyle = getComputedStyle(document.documentElement);
export const [GREY, INK, ORANGE, GREEN, BLUE] = ["grey", "ink", "orange", "green", "blue"].map(
  (name) => rootStyle.getPropertyValue(`--${name}`).trim(),
);

/** @param {boolean} isBold */
const fontOf = (isBold) => `${isBold ? "600 13px" : "11px"} ${rootStyle.fontFamily}`;

/** @implements {Pen} */
export class CanvasPen {
  /** @param {HTMLCanvasElement} canvas */
  constructor(canvas) {
    this.context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  }

  /** Gives a blank canvas of this size. @param {number} width @param {number} height */
  clear(width, height) {
    this.context.canvas.width = width * devicePixelRatio;
    this.context.canvas.height = height * devicePixelRatio;
    this.context.scale(devicePixelRatio, devicePixelRatio);
    this.context.lineJoin = "round";
  }

  /** @param {Point[][]} lines @param {Paint} paint */
  lines(lines, paint) {
    // One path of thousands of lines takes far longer to paint than many short ones.
    for (let start = 0; start < lines.length; start += 100) {
      this.context.beginPath();
      for (const [first, ...rest] of lines.slice(start, start + 100)) {
        this.context.moveTo(...first);
        for (const point of rest) this.context.lineTo(...point);
      }
      this.finish(paint);
    }
  }

  /** @param {Point} centre @param {number} radius @param {Paint} paint */
  circle(centre, radius, paint) {
    this.context.beginPath();
    this.context.arc(...centre, radius, 0, 2 * Math.PI);
    this.finish(paint);
  }

  /** @param {Paint} paint */
  finish({ fill, stroke, width, opacity = 1 }) {
    const style = { fillStyle: fill, strokeStyle: stroke, lineWidth: width, globalAlpha: opacity };
    Object.assign(this.context, style);
    if (fill) this.context.fill();
    this.context.stroke();
  }

  /** @param {string} words @param {boolean} isBold */
  measure(words, isBold) {
    this.context.font = fontOf(isBold);
    return this.context.measureText(words).width;
  }

  /** @param {string} words @param {Point} start @param {boolean} isBold */
  text(words, start, isBold) {
    const style = { fillStyle: INK, strokeStyle: "white", lineWidth: 4, globalAlpha: 1 };
    Object.assign(this.context, style, { font: fontOf(isBold) });
    this.context.strokeText(words, ...start);
    this.context.fillText(words, ...start);
  }
}

/** @implements {Pen} */
export class SvgPen {
  /** A picture of its own, or a box in that of `parent`. @param {Attributes} box @param {SvgPen} [parent] */
  constructor(box, parent) {
    /** @type {Element} */
    this.svg = parent ? parent.add("svg", box) : SvgPen.create("svg", box);
  }

  /** @param {string} name @param {Attributes} attributes */
  static create(name, attributes) {
    const element = document.createElementNS("http://www.w3.org/2000/svg", name);
    for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, String(value));
    return element;
  }

  /** @param {string} name @param {Attributes} attributes */
  add(name, attributes) {
    return this.svg.appendChild(SvgPen.create(name, attributes));
  }

  /** @param {string} name @param {Attributes} shape @param {Paint} paint */
  shape(name, shape, { fill = "none", stroke, width, opacity = 1 }) {
    const line = { "stroke-width": width.toFixed(2), "stroke-opacity": opacity.toFixed(3) };
    this.add(name, { ...shape, fill, stroke, ...line });
  }

  /** @param {Point[][]} lines @param {Paint} paint */
  lines(lines, paint) {
    const place = (/** @type {Point} */ point) => point.map((at) => at.toFixed(1)).join();
    // Lines darken where they cross only if they are in different paths.
    for (let start = 0; start < lines.length; start += 100) {
      const parts = lines.slice(start, start + 100).map((line) => `M${line.map(place).join("L")}`);
      this.shape("path", { d: parts.join("") }, paint);
    }
  }

  /** @param {Point} centre @param {number} radius @param {Paint} paint */
  circle([x, y], radius, paint) {
    this.shape("circle", { cx: x.toFixed(1), cy: y.toFixed(1), r: radius.toFixed(2) }, paint);
  }

  /** @param {string} words @param {Point} start @param {boolean} isBold */
  text(words, [x, y], isBold) {
    const font = { "font-size": isBold ? 13 : 11, "font-weight": isBold ? 600 : 400 };
    const place = { x: x.toFixed(1), y: y.toFixed(1), ...font };
    // XML cannot hold control codes. Slide programs ignore paint-order, so the halo is a text too.
    const safe = words.replace(/[\p{Cc}\ufffe\uffff]/gu, "\ufffd");
    this.add("text", { ...place, stroke: "white", "stroke-width": 4 }).textContent = safe;
    this.add("text", { ...place, fill: INK }).textContent = safe;
  }
}
