// Tables that can be sorted and searched. Only the rows on show are in the document.

const FIRST_ROWS = 25;
const MORE_ROWS = 500;

const collator = new Intl.Collator("en", { numeric: true });

/** @param {Cell} a @param {Cell} b @param {number} direction */
function compare(a, b, direction) {
  // An empty cell comes last in either direction.
  if (a === null || b === null) return Number(a === null) - Number(b === null);
  const areNumbers = typeof a === "number" && typeof b === "number";
  return direction * (areNumbers ? a - b : collator.compare(String(a), String(b)));
}

/** What fills a cell of `column`. @param {Column} column @param {Cell[]} cells */
function fillerOf({ heading, decimals, percent, bars }, cells) {
  const format = new Intl.NumberFormat("en", {
    style: percent ? "percent" : "decimal",
    minimumFractionDigits: decimals ?? 0,
    maximumFractionDigits: decimals ?? 0,
  });
  const largest = cells.map(Number).reduce((most, value) => Math.max(most, value || 0), 0);
  /** @param {HTMLElement} element @param {Cell} cell */
  return (element, cell) => {
    element.className = decimals === null ? "" : "number";
    element.dataset.heading = heading;
    element.textContent = typeof cell === "number" ? format.format(cell) : (cell ?? "–");
    if (bars) {
      const bar = element.appendChild(document.createElement("span"));
      bar.style.setProperty("--share", String(Number(cell) / largest || 0));
    }
  };
}

/** Lets `row` show its node in the drawing. @param {HTMLElement} row @param {Element} cell */
function link(row, cell) {
  const id = cell.textContent;
  const button = Object.assign(document.createElement("button"), { title: "Show in the drawing" });
  cell.replaceChildren(button);
  button.append(id);
  row.addEventListener("click", () => {
    // Whoever selects text wants to copy it.
    if (!getSelection()?.toString())
      document.dispatchEvent(new CustomEvent("pick", { detail: id }));
  });
}

/** Gives each row several lines where one is too wide for the screen. @param {Element} scroller */
function fit(scroller) {
  scroller.classList.remove("stacked");
  scroller.classList.toggle("stacked", scroller.scrollWidth > scroller.clientWidth);
}

/** @param {Element} section */
function setUp(section) {
  /** @type {Table} */
  const { columns, rows, total } = JSON.parse(section.querySelector("script")?.textContent ?? "");
  const search = /** @type {HTMLInputElement} */ (section.querySelector("input"));
  const body = /** @type {HTMLTableSectionElement} */ (section.querySelector("tbody"));
  const more = /** @type {HTMLElement} */ (section.querySelector(".more"));
  const cellsOf = (/** @type {number} */ at) => rows.map((row) => row[at]);
  const fillers = columns.map((column, at) => fillerOf(column, cellsOf(at)));
  const scroller = /** @type {Element} */ (section.querySelector(".scroller"));
  const idColumn = document.getElementById("layers") ? columns.findIndex(({ ids }) => ids) : -1;
  let shown = FIRST_ROWS;

  function render() {
    const wanted = search.value.trim().toLowerCase();
    const fits = (/** @type {Cell} */ cell) =>
      typeof cell === "string" && cell.toLowerCase().includes(wanted);
    const found = wanted ? rows.filter((row) => row.some(fits)) : rows;
    body.replaceChildren();
    for (const cells of found.slice(0, shown)) {
      const row = body.insertRow();
      for (const [at, cell] of cells.entries()) fillers[at](row.insertCell(), cell);
      if (idColumn >= 0) link(row, row.cells[idColumn]);
    }
    fit(scroller);
    more.hidden = found.length <= shown;
    const [listed, matches, kept, all] = [body.rows.length, found.length, rows.length, total].map(
      (count) => count.toLocaleString("en"),
    );
    const status = [
      found.length === 0 ? "No row matches." : "",
      more.hidden ? "" : `${listed} of ${matches} rows.`,
      total > rows.length
        ? `This page holds the first ${kept}; the files beside it have all ${all}.`
        : "",
    ];
    section.querySelector("[role=status]")?.replaceChildren(status.join(" "));
  }

  const headings = columns.map(({ heading, decimals }, at) => {
    const cell = Object.assign(document.createElement("th"), { scope: "col" });
    cell.className = decimals === null ? "" : "number";
    const button = cell.appendChild(document.createElement("button"));
    button.textContent = heading;
    button.addEventListener("click", () => {
      // Numbers start with the largest, and text with A.
      const first = decimals === null ? "ascending" : "descending";
      const ascends = (cell.ariaSort === first) !== (first === "ascending");
      for (const other of headings) other.ariaSort = null;
      cell.ariaSort = ascends ? "ascending" : "descending";
      rows.sort((a, b) => compare(a[at], b[at], ascends ? 1 : -1));
      render();
    });
    return cell;
  });
  section.querySelector("thead tr")?.append(...headings);
  search.addEventListener("input", render);
  // After Back, the browser may fill the search box again without an input event.
  addEventListener("pageshow", render);
  addEventListener("resize", () => fit(scroller));
  more.addEventListener("click", () => {
    shown += MORE_ROWS;
    render();
  });
  render();
}

document.querySelectorAll("section.table").forEach(setUp);
