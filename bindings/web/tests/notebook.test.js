// The example notebook in a real JupyterLab, with the wheel that scripts/test has installed.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { randomUUID } from "node:crypto";
import { copyFileSync } from "node:fs";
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
