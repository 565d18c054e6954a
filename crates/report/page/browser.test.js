// Opens the pages that the command writes in headless Chromium.
// PLEXCUT names the command, and CHROMIUM the browser if it is not on the PATH.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { existsSync, mkdtempSync, rmSync, statSync, writeFileSync } from "node:fs";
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
        assert.equal(await page.getAttribute("#layers", "data-large"), String(drawnLarge));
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
    assert.match(await page.textContent("#pointed"), /Links: \d+ in layer 1, \d+ in layer 2/);
  });
  await open("found", async (page) => {
    await page.fill("#find", found.removed[2]);
    assert.match(
      await page.textContent("#pointed"),
      new RegExp(`^${found.removed[2]} is removal 3`),
    );
    assert.deepEqual(await marked(page), [true, true]);
  });
});

test("names stay text, on every command's page and on a narrow screen", async () => {
  const hub = "</script><script>alert(1)</script><!--";
  const layer = "<img src=x onerror=alert(2)>&amp;";
  const edges = ["a,b", `b,${hub}`, `${hub},a`, `${hub},c`, "c,d", `d,${hub}`];
  const rows = [layer, "road"].flatMap((name) => edges.map((edge) => `${edge},${name}\n`));
  writeFileSync(join(scratch, "odd.csv"), `from,to,layer\n${rows.join("")}`);
  for (const name of ["dismantle", "rank", "compare", "methods", "percolate"]) {
    plexcut(name, "odd.csv", "--out", name);
    const check = async (page) => {
      assert.equal(await page.locator("img").count(), 0);
      assert((await page.textContent(".subject")).includes(layer), name);
      const isListed = (await page.locator("td").allTextContents()).includes(hub);
      assert.equal(isListed, ["dismantle", "rank", "compare"].includes(name), name);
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
