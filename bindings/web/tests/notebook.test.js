// The example notebook in a real JupyterLab, with the wheel that scripts/test has installed.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { randomUUID } from "node:crypto";
import { copyFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";

import { ROOT, folder, launch } from "./support.js";

/** Gives its address. It keeps all its files in the folder, and asks no other host for news or extensions. */
function startLab(context) {
  const [token, home] = [randomUUID(), join(folder, "home")];
  const flags = ["--no-browser", "--allow-root", "--ip=127.0.0.1", "--port=0", `--IdentityProvider.token=${token}`];
  flags.push("--LabApp.news_url=None", "--LabApp.extension_manager=readonly");
  flags.push("--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate");
  const env = { ...process.env, HOME: home, PATH: `${join(ROOT, ".venv/bin")}:${process.env.PATH}` };
  const lab = spawn(join(ROOT, ".venv/bin/jupyter-lab"), flags, { cwd: folder, env });
  context.after(() => lab.kill());
  return new Promise((resolve, reject) => {
    let log = "";
    lab.on("error", reject).on("exit", () => reject(new Error(log)));
    lab.stderr.on("data", (text) => {
      const port = /http:\/\/127\.0\.0\.1:([1-9]\d*)\/lab/.exec((log += text))?.[1];
      if (port) resolve(`http://127.0.0.1:${port}/lab/tree/tour.ipynb?token=${token}`);
    });
  });
}

/** JupyterLab prints its address a moment before it listens there. */
async function untilListening(address) {
  for (let triesLeft = 100; ; triesLeft--) {
    try {
      return await fetch(new URL("/api", address));
    } catch (error) {
      if (triesLeft === 0) throw error;
      await sleep(300);
    }
  }
}

test("a scene is live in JupyterLab, gives its selection as rows, and is a picture once reopened", async (context) => {
  copyFileSync(join(ROOT, "examples/tour.ipynb"), join(folder, "tour.ipynb"));
  const browser = await launch("canvas2d");
  context.after(() => browser.close());
  const page = await browser.newPage({ viewport: { width: 1400, height: 1200 } });
  page.setDefaultTimeout(180_000);
  const address = await startLab(context);
  await untilListening(address);
  await page.goto(address);
  await page.getByText(/\| Idle/).waitFor();
  const run = async (text) => {
    await page.locator(".jp-CodeCell .cm-content", { hasText: text }).click();
    await page.keyboard.press("Control+Enter");
  };

  await run("import numpy");
  const canvas = page.locator(".vizmorph canvas");
  await canvas.waitFor();
  const still = page.locator(".jp-OutputArea img");
  await still.waitFor({ state: "attached" });
  assert.equal(await still.isVisible(), false, "the picture is hidden while the chart is live");
  await page.getByRole("slider", { name: "Position" }).fill("1000");
  // The bars are fir, oak and reed.
  const { width, height } = await canvas.boundingBox();
  await canvas.click({ position: { x: 0.83 * width, y: 0.6 * height } });
  await page.evaluate(() => new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve))));
  if (process.env.VIZMORPH_SCREENSHOT) await page.screenshot({ path: process.env.VIZMORPH_SCREENSHOT });
  await run("scene.selected()");
  const rows = parseInt(await page.getByText(/^\d+ rows/).innerText());
  assert.ok(Math.abs(rows - 50_000) < 600, `half of the plants are reeds, not ${rows}`);

  const saved = page.waitForResponse((response) => {
    return response.request().method() === "PUT" && response.url().includes("/api/contents/tour.ipynb");
  });
  await page.keyboard.press("Control+s");
  await saved;
  await page.close();

  // A copy gets a kernel of its own, which has no widgets.
  copyFileSync(join(folder, "tour.ipynb"), join(folder, "copy.ipynb"));
  const reopened = await browser.newPage({ viewport: { width: 1400, height: 1200 } });
  reopened.setDefaultTimeout(180_000);
  await reopened.goto(`${address.replace("tour.ipynb", "copy.ipynb")}&reset`);
  const complaints = reopened.getByText("model not found");
  await complaints.first().waitFor({ state: "attached" });
  assert.equal(await complaints.filter({ visible: true }).count(), 0);
  const picture = reopened.locator(".jp-OutputArea img:visible");
  assert.equal(await picture.evaluate((image) => image.naturalWidth), 960);
});

const LIVE_CELLS = [
  `import duckdb, vizmorph as vm
bars = vm.chart({"shop": ["North", "South"], "sold": [9, 2]}, "bar:shop,sold")
bars`,
  `bars.append({"shop": ["West", "North"], "sold": [4, 1]})`,
  `print("selected", bars.selected_rows.tolist())`,
  `grid = duckdb.sql("select range % 200 as x, range // 200 as y from range(40000)")
dots = vm.chart(grid, "scatter:x,y", reduce=True, size=(50, 50))
dots`,
];

test("a chart in JupyterLab takes new rows, and a reduced one sharpens after a zoom", async (context) => {
  const cell = (source) => ({ cell_type: "code", source, metadata: {}, outputs: [], execution_count: null });
  const metadata = { kernelspec: { name: "python3", display_name: "Python 3" } };
  const notebook = { cells: LIVE_CELLS.map(cell), metadata, nbformat: 4, nbformat_minor: 4 };
  writeFileSync(join(folder, "live.ipynb"), JSON.stringify(notebook));
  const browser = await launch("canvas2d");
  context.after(() => browser.close());
  const page = await browser.newPage({ viewport: { width: 1400, height: 1900 } });
  page.setDefaultTimeout(180_000);
  const address = await startLab(context);
  await untilListening(address);
  await page.goto(`${address.replace("tour.ipynb", "live.ipynb")}&reset`);
  await page.getByText(/\| Idle/).waitFor();
  const run = async (index) => {
    await page.locator(".jp-CodeCell .cm-content").nth(index).click();
    await page.keyboard.press("Control+Enter");
  };

  await run(0);
  const bars = page.locator(".vizmorph canvas").first();
  await bars.click({ position: { x: 250, y: 300 } });
  await run(1);
  await page.locator(".vizmorph table", { hasText: "West" }).waitFor({ state: "attached" });
  await run(2);
  assert.equal((await page.getByText(/^selected \[/).innerText()).trim(), "selected [0, 3]");

  await run(3);
  const dots = page.locator(".vizmorph canvas").nth(1);
  await dots.focus();
  const numbers = page.locator(".vizmorph").nth(1).locator("caption");
  await numbers.getByText("of 2,601").waitFor({ state: "attached" });
  // Five times as near, about 100 of those cells are in view, and 40 by 40 of the rows.
  for (let press = 0; press < 4; press++) await page.keyboard.press("+");
  await numbers.getByText(/of 1,[56]\d\d/).waitFor({ state: "attached" });
  if (process.env.VIZMORPH_SCREENSHOT) await page.screenshot({ path: process.env.VIZMORPH_SCREENSHOT });
});
