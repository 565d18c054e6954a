// Opens the pages that the command writes in headless Chromium.
// PLEXCUT names the command, and CHROMIUM the browser if it is not on the PATH.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join, resolve } from "node:path";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

const repository = resolve(import.meta.dirname, "../../..");
const command = resolve(process.env.PLEXCUT ?? join(repository, "target/debug/plexcut"));
const example = join(repository, "datasets/example.csv");
const scratch = mkdtempSync(join(tmpdir(), "plexcut-page-"));

const executablePath =
  process.env.CHROMIUM ??
  ["chromium", "chromium-browser", "google-chrome"]
    .flatMap((name) => process.env.PATH.split(delimiter).map((folder) => join(folder, name)))
    .find(existsSync);
assert(executablePath, "install Chromium, or set CHROMIUM to its path");
// Playwright itself turns off the browser's updates, sync and background requests.
const browser = await chromium.launch({
  executablePath,
  args: ["--disable-gpu", "--disable-quic"],
});

after(async () => {
  await browser.close();
  rmSync(scratch, { recursive: true });
});

/** The JSON that plexcut prints for `args`. */
function plexcut(...args) {
  const options = { cwd: scratch, stdio: "pipe", maxBuffer: Infinity };
  return JSON.parse(execFileSync(command, [...args, "--json"], options));
}

/** Opens the page in `folder` for `use`, and checks that it neither complains nor fetches. */
async function open(folder, use, width = 1280) {
  const file = join(scratch, folder, "report.html");
  const url = pathToFileURL(file).href;
  const page = await browser.newPage({ viewport: { width, height: 900 } });
  const faults = [];
  page.on("console", (message) => faults.push(message.text()));
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("dialog", (dialog) => faults.push(dialog.message()) && dialog.dismiss());
  page.on("request", (request) => request.url() === url || faults.push(request.url()));
  await page.goto(url);
  await use(page);
  assert.deepEqual(faults, []);
  assert(statSync(file).size < 5e6);
  assert(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth));
  await page.close();
}

/** The numbers or names in one column of the first table. */
async function column(page, heading) {
  const table = page.locator("table").first();
  const at = (await table.locator("th").allTextContents()).indexOf(heading);
  const cells = await table.locator(`td:nth-child(${at + 1})`).allTextContents();
  return cells.map((cell) => (/^[\d,]+$/.test(cell) ? Number(cell.replaceAll(",", "")) : cell));
}

const readout = async (page) => Number((await page.textContent("#largest")).replaceAll(",", ""));

/** The numbers of nodes drawn as in the largest cluster, and as in other large ones. */
const drawn = (page) =>
  page.locator("#layers").evaluate(({ dataset }) => {
    return { largest: Number(dataset.largest), others: Number(dataset.others) };
  });

/** The words about the node that is pointed at, without the marks that isolate names. */
const pointed = async (page) => (await page.textContent("#pointed")).replace(/[\u2068\u2069]/g, "");

/** Writes a network in which each of `layers` has `edges`. */
function write(file, layers, edges) {
  const rows = layers.flatMap((layer) => edges.map((edge) => `${edge},${layer}\n`));
  writeFileSync(join(scratch, file), `from,to,layer\n${rows.join("")}`);
}

/** The edges of a grid, which falls into large parts. */
function grid(width, height) {
  const cells = Array.from({ length: width * height }, (_, at) => at);
  const across = cells.filter((at) => at % width > 0).map((at) => `n${at - 1},n${at}`);
  return [...across, ...cells.slice(width).map((at) => `n${at - width},n${at}`)];
}

const found = plexcut("dismantle", example, "--effort", "fast", "--out", "found");
const why = plexcut("explain", example, "--set", "found/set.txt", "--out", "why");
const curve = plexcut("curve", example, "--order", "found/set.txt");

for (const folder of ["found", "why"]) {
  test(`the slider of ${folder} goes through the curve and the cascade by keyboard`, async () => {
    await open(folder, async (page) => {
      assert.match(await page.textContent("h1"), new RegExp(`${found.size} of 200 nodes`));
      const frames = [
        ...curve.largest.map((size) => [size, size > found.max_cluster ? size : 0]),
        ...why.cascade.map((round) => [round.largest, round.left]),
      ];
      assert.equal(await page.getAttribute("#slider", "max"), String(frames.length - 1));
      await page.focus("#slider");
      for (const [largest, drawnLarge] of frames) {
        assert.equal(await readout(page), largest);
        const { largest: blue, others: green } = await drawn(page);
        assert.equal(blue + green, drawnLarge);
        assert.equal(await page.locator("#curves .dot").count(), 1);
        await page.keyboard.press("ArrowRight");
      }
      assert.equal(await readout(page), found.largest_cluster);
    });
  });
}

test("the play button moves the slider, and pauses", async () => {
  await open("found", async (page) => {
    await page.press("#play", "Enter");
    await page.waitForFunction(() => document.getElementById("slider").valueAsNumber >= 2);
    await page.press("#play", "Enter");
    assert.equal(await page.textContent("#play"), "Play");
  });
});

test("the table has the set, and can be sorted and searched", async () => {
  await open("found", async (page) => {
    assert.deepEqual(await column(page, "node"), found.removed.map(Number));
    assert.deepEqual(await column(page, "if spared"), why.if_spared);
    await page.getByRole("button", { name: "if spared" }).press("Enter");
    const falling = why.if_spared.toSorted((a, b) => b - a);
    assert.deepEqual(await column(page, "if spared"), falling);
    await page.getByLabel("Search the table").fill(found.removed[0]);
    const matches = found.removed.filter((id) => id.includes(found.removed[0]));
    assert.deepEqual((await column(page, "node")).sort(), matches.map(Number).sort());
  });
});

test("a node that is pointed at, or found, shows in every layer", async () => {
  const marked = (page) =>
    page.locator("canvas + canvas").evaluateAll((canvases) =>
      canvases.map((canvas) => {
        const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
        return data.some(Boolean);
      }),
    );
  await open("found", async (page) => {
    await page.locator("figure div").first().hover();
    assert.match(await pointed(page), /Links: \d+ in layer 1, \d+ in layer 2/);
  });
  await open("found", async (page) => {
    await page.fill("#find", found.removed[2]);
    assert.match(await pointed(page), new RegExp(`^${found.removed[2]} is removal 3`));
    assert.deepEqual(await marked(page), [true, true]);
  });
});

test("names stay text, on every command's page and on a narrow screen", async () => {
  const hub = "</script><script>alert(1)</script><!--";
  const layer = "<img src=x onerror=alert(2)>&amp;";
  const edges = ["a,b", `b,${hub}`, `${hub},a`, `${hub},c`, "c,d", `d,${hub}`];
  write("odd.csv", [layer, "road"], edges);
  for (const name of ["dismantle", "rank", "compare", "methods", "percolate"]) {
    plexcut(name, "odd.csv", "--out", name);
    const check = async (page) => {
      assert.equal(await page.locator("img").count(), 0);
      assert((await page.textContent(".subject")).includes(layer), name);
      const isListed = (await page.locator("td").allTextContents()).includes(hub);
      assert.equal(isListed, ["dismantle", "rank", "compare"].includes(name), name);
      const overflows = (boxes) => boxes.some((box) => box.scrollWidth > box.clientWidth);
      assert(!(await page.locator(".scroller, .picture").evaluateAll(overflows)), name);
    };
    await open(name, check, 360);
  }
});

test("compare and methods show their own figures and curves", async () => {
  const { views } = plexcut("compare", example, "--method", "hda", "--out", "views");
  const { methods } = plexcut("methods", example, "--method", "hd,hda", "--out", "race");
  for (const [folder, heading, rows] of [
    ["views", "best set", views],
    ["race", "set size", methods],
  ]) {
    await open(folder, async (page) => {
      assert.deepEqual(
        await column(page, heading),
        rows.map((row) => row.size),
      );
      assert((await page.textContent(".picture")).includes(rows[1].view ?? rows[1].method));
    });
  }
});

test("stability shows each node's shares", async () => {
  const { order, conditions } = plexcut("stability", example, "--method", "hda", "--out", "stable");
  const check = async (page) => {
    assert.deepEqual(await column(page, "node"), order.slice(0, 25).map(Number));
    const shares = conditions[1].frequencies.slice(0, 25);
    assert.deepEqual(
      await column(page, "dropped"),
      shares.map((at) => `${Math.round(100 * at)}%`),
    );
  };
  await open("stable", check, 390);
});

test("percolate shows its threshold", async () => {
  const { threshold } = plexcut("percolate", example, "--samples", "20", "--out", "random");
  await open("random", async (page) => {
    assert.deepEqual(await column(page, "threshold"), [threshold.toFixed(4)]);
    assert((await page.textContent("h1")).includes(`${(100 * (1 - threshold)).toFixed(1)}%`));
  });
});

test("a large network has its curve and no drawing", async () => {
  plexcut("generate", "er", "--size", "100000", "--mean-degree", "5", "-o", "large.plex");
  const result = plexcut("dismantle", "large.plex", "--method", "hd", "--out", "large");
  await open("large", async (page) => {
    assert.equal(await page.locator("canvas").count(), 0);
    assert.match(await page.textContent(".playback .caption"), /left out/);
    await page.press("#slider", "End");
    assert.equal(await readout(page), result.largest_cluster);
  });
});

for (const layers of [["road"], ["road", "rail"]]) {
  test(`the drawn cluster is the counted one as a grid in ${layers} splits`, async () => {
    write("grid.csv", layers, grid(16, 6));
    // Two columns, which leave three large parts.
    const cuts = [9, 3].flatMap((column) =>
      [0, 1, 2, 3, 4, 5].map((row) => `n${16 * row + column}`),
    );
    writeFileSync(join(scratch, "cuts.txt"), cuts.join("\n"));
    const { max_cluster } = plexcut("explain", "grid.csv", "--set", "cuts.txt", "--out", "grid");
    await open("grid", async (page) => {
      let [splits, before] = [0, 0];
      await page.focus("#slider");
      for (let left = Number(await page.getAttribute("#slider", "max")); left >= 0; left--) {
        const [size, { largest, others }] = [await readout(page), await drawn(page)];
        assert.equal(largest, size > max_cluster ? size : 0);
        if (others > 0 && before === 0) {
          assert.match(await page.textContent("#story"), /splits into/);
          splits += 1;
        }
        before = others;
        await page.keyboard.press("ArrowRight");
      }
      assert(splits >= layers.length);
      for (const node of ["n0", "n1", "n16"]) {
        await page.fill("#find", node);
        assert(layers.length > 1 || !/cascade/.test(await page.innerText("main")));
      }
    });
  });
}

test("a node's links are counted in every layer, with those to nodes that are not drawn", async () => {
  const layers = ["א", "ב", "c", "d", "e", "f", "g", "h"];
  write("leaves.csv", layers, grid(5, 5));
  const leaves = Array.from({ length: 200 }, (_, at) => `n0,leaf${at},h\n`);
  writeFileSync(join(scratch, "leaves.csv"), leaves.join(""), { flag: "a" });
  plexcut("dismantle", "leaves.csv", "--method", "hda", "--out", "leaves");
  await open("leaves", async (page) => {
    await page.fill("#find", "n0");
    assert.match(await pointed(page), /202 in h/);
    assert.equal((await pointed(page)).match(/\d in /g).length, layers.length);
  });
  plexcut("dismantle", "leaves.csv", "--layers", "א,ב,c", "--method", "hda", "--out", "leaves");
  await open("leaves", async (page) => {
    const lefts = await page.locator(".subject").evaluate(({ firstChild }) =>
      ["א", "ב"].map((name) => {
        const [range, at] = [new Range(), firstChild.data.indexOf(name)];
        range.setStart(firstChild, at);
        range.setEnd(firstChild, at + 1);
        return range.getBoundingClientRect().left;
      }),
    );
    assert(lefts[0] < lefts[1], "right-to-left names keep their order");
  });
});

test("the find box takes a part of a name or an id, and a row shows its node", async () => {
  const names = ["Oxford Circus", "Bank", "Piccadilly Circus", "Angel", "Oval"];
  const nodes = names.map((name, at) => `node [ id ${70 + at} label "${name}" ]`);
  const edges = [71, 72, 73, 74].map((id) => `edge [ source ${id - 1} target ${id} ]`);
  writeFileSync(join(scratch, "named.gml"), `graph [ ${[...nodes, ...edges].join("\n")} ]`);
  plexcut("dismantle", "named.gml", "--out", "named");
  await open("named", async (page) => {
    for (const [typed, expected] of [
      ["circus", /^Oxford Circus .* one of 2 matches/],
      ["an", /^Angel /],
      ["74", /^Oval /],
      ["Euston", /^No node in the drawing has “Euston”/],
    ]) {
      await page.fill("#find", typed);
      assert.match(await pointed(page), expected);
    }
    await page.locator("td button").press("Enter");
    assert.match(await pointed(page), /^Piccadilly Circus is removal 1\. Links: 2\./);
  });
});

test("after Back, the search box and the table agree", async () => {
  await open("found", async (page) => {
    await page.getByLabel("Search the table").fill(found.removed[0]);
    await page.goto("about:blank");
    await page.goBack();
    const wanted = await page.getByLabel("Search the table").inputValue();
    const matches = found.removed.filter((id) => id.includes(wanted));
    assert.deepEqual(await column(page, "node"), matches.map(Number));
  });
});

test("the drawing is saved as it is seen, with the removed nodes named, whole or zoomed", async () => {
  await open("found", async (page) => {
    const save = async () => {
      const [download] = await Promise.all([page.waitForEvent("download"), page.click("#save")]);
      const read = (text) => {
        const svg = new DOMParser().parseFromString(text, "image/svg+xml");
        const texts = [...svg.querySelectorAll("svg svg text")].map((text) => text.textContent);
        return { texts, blue: svg.querySelectorAll("svg svg circle[fill='#0072b2']").length };
      };
      return page.evaluate(read, readFileSync(await download.path(), "utf8"));
    };
    await page.fill("#slider", "2");
    const whole = await save();
    assert.equal(whole.blue, 2 * curve.largest[2]);
    assert(whole.texts.includes(found.removed[1]));
    assert(whole.texts.every((text) => found.removed.slice(0, 2).includes(text)));
    await page.click("#zoom-in");
    const { blue } = await save();
    assert(blue > 0 && blue < whole.blue);
    await page.click("#zoom-out");
    assert.deepEqual(await save(), whole);
  });
});

test("a page claims no more than its result", async () => {
  plexcut("compare", example, "--method", "hd", "--costs", "degree", "--out", "claims");
  await open("claims", async (page) => {
    assert.doesNotMatch(await page.innerText("main"), /must go|fewest|needs/);
    assert.match(await page.innerText(".summary"), /A cheaper set may exist/);
    assert.equal(await page.locator(".warning").count(), 0);
  });
  const hurried = ["--method", "sa", "--time-limit", "0.3", "--out", "claims"];
  for (const name of ["dismantle", "compare", "methods"]) {
    assert(plexcut(name, example, ...hurried).cut_short);
    await open("claims", async (page) => {
      assert.match(await page.textContent(".warning"), /time limit cut/, name);
    });
  }
});

test("separate networks have a panel each, and the cascade crosses by their needs", async () => {
  const files = {
    "power_edges.csv": "from,to\n0,1\n1,2\n",
    "water_edges.csv": "from,to\n0,1\n",
    "power_nodes.csv": "id,x,y,plant\n0,0,0,1\n1,1,1,0\n2,2,0,0\n",
    "water_nodes.csv": "id,x,y,plant\n0,2,0,1\n1,0,1,0\n",
    "needs.csv": "supporter,dependent\npower:2,water:0\n",
    "outage.txt": "power:1\n",
  };
  for (const [name, text] of Object.entries(files)) writeFileSync(join(scratch, name), text);
  const town = "power_edges.csv water_edges.csv --dependencies needs.csv --sources column:plant";
  const { cascade } = plexcut("explain", ...`${town} --set outage.txt --out town`.split(" "));
  await open("town", async (page) => {
    await page.focus("#slider");
    await page.keyboard.press("ArrowRight");
    const seen = [];
    for (const round of cascade) {
      await page.keyboard.press("ArrowRight");
      assert.equal(await readout(page), round.left);
      const working = await page.locator("#layers figcaption span").allTextContents();
      seen.push([...working, await page.getAttribute("#arrows", "data-lost")].join());
    }
    assert.deepEqual(seen, [
      "2 of 3 work,2 of 2 work,0",
      "1 of 3 work,2 of 2 work,0",
      "1 of 3 work,1 of 2 work,1",
      "1 of 3 work,0 of 2 work,0",
    ]);
    await page.fill("#find", "water:0");
    assert.match(
      await pointed(page),
      /round 2 of the cascade: lost its supporter power:2.*needs power:2/,
    );
  });
});
