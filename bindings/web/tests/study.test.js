// The pages of `vizmorph study` and `vizmorph compare`. A script clicks here: these are no results of people.

import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";

import { close, folder, launch, newTab, vizmorph } from "./support.js";

const browser = await launch("none");
after(() => browser.close());

async function opened(name) {
  const page = await newTab(browser, { viewport: { width: 800, height: 600 } });
  await page.goto(pathToFileURL(join(folder, name)).href);
  return page;
}

const phase = (page, name) => page.waitForSelector(`body[data-phase=${name}]`, { state: "attached" });

async function downloaded(page, button) {
  const [download] = await Promise.all([page.waitForEvent("download"), page.click(button)]);
  return readFileSync(await download.path(), "utf8");
}

/** The middle of what is drawn on the overlay, in the picture's pixels, once something is. */
async function flashing(page) {
  const found = await page.waitForFunction(() => {
    const { width, height } = document.getElementById("overlay");
    const { data } = document.getElementById("overlay").getContext("2d").getImageData(0, 0, width, height);
    const lit = [...Array(width * height).keys()].filter((pixel) => data[4 * pixel + 3] > 100);
    const mean = (of) => lit.reduce((sum, pixel) => sum + of(pixel) + 0.5, 0) / lit.length;
    return lit.length > 30 && [mean((pixel) => pixel % width), mean((pixel) => Math.floor(pixel / width))];
  });
  return found.jsonValue();
}

async function clickAt(page, [x, y]) {
  const box = await page.locator("#overlay").boundingBox();
  await page.mouse.click(box.x + (x * box.width) / 480, box.y + (y * box.width) / 480);
}

test("a study runs to its end through a reload, and its CSV says what was clicked", async () => {
  const rows = Array.from({ length: 40 }, (_, row) => [row, (row * 7) % 40, (row * 11) % 40, (row * 17) % 41]);
  writeFileSync(join(folder, "t.csv"), ["a,b,c,d", ...rows].join("\n"));
  vizmorph(
    "morph t.csv --from scatter:a,b --to scatter:c,d --size 480x320 --duration 0.4 --save s.toml --tracks tracks.csv",
  );
  vizmorph("study s.toml --vary path=straight,spread --trials 2 --practice 1 -o study.html");
  const tracks = readFileSync(join(folder, "tracks.csv"), "utf8")
    .trim()
    .split("\n")
    .map((line) => line.split(","));
  const place = (line) => line.slice(5, 7).map(Number);
  const [starts, ends] = [tracks.slice(1, 41).map(place), tracks.slice(-40).map(place)];

  const page = await opened("study.html");
  await page.fill("#participant", "2");
  await page.click("text=Begin");
  const followed = [];
  for (let trial = 0; trial < 6; trial += 1) {
    await phase(page, "ready");
    await page.click("#go");
    if (trial === 2) {
      await page.reload();
      await phase(page, "ready");
      assert.equal(await page.textContent("#progress"), "3 of 6");
      await page.click("#go");
    }
    const [x, y] = await flashing(page);
    const row = starts.findIndex((start) => Math.hypot(start[0] - x, start[1] - y) < 1.5);
    followed.push(row);
    await phase(page, "playing");
    assert.equal(await page.locator("button:visible, input:visible").count(), 0);
    await phase(page, "picking");
    await clickAt(page, ends[trial === 4 ? (row + 1) % 40 : row]);
    if (trial % 3 === 0) {
      await phase(page, "feedback");
      assert.equal(await page.textContent("#instruction"), "Right.");
      await page.click("#go");
    }
  }
  await phase(page, "done");
  await page.reload();
  await phase(page, "done");
  const [header, ...lines] = (await downloaded(page, "#save"))
    .trim()
    .split("\n")
    .map((line) => line.split(","));
  const column = (name) => lines.map((line) => line[header.indexOf(name)]);
  assert.deepEqual(column("path"), ["spread", "spread", "spread", "straight", "straight", "straight"]);
  assert.deepEqual(
    column("condition"),
    column("path").map((path) => `path=${path}`),
  );
  assert.deepEqual(column("practice").join(""), "100100");
  assert.deepEqual(column("accuracy").join(""), "111101");
  assert.deepEqual(column("attempts").join(""), "112111");
  assert.deepEqual(column("targets").map(Number), followed);
  assert.equal(new Set(followed).size, 6);
  assert.deepEqual(column("target_kind").slice(1, 3).sort(), ["crowded", "lone"]);
  const [own, other] = [ends[followed[4]], ends[(followed[4] + 1) % 40]];
  assert.ok(Math.abs(column("error")[4] - Math.hypot(own[0] - other[0], own[1] - other[1])) < 7);
  assert.ok(column("response_time").every((time) => time > 0));

  await page.click("#again");
  assert.equal(await page.inputValue("#participant"), "3");
  await close(page);
});

test("a comparison plays its variants together, and hands out its measurements", async () => {
  vizmorph(
    "morph demo:cars --from scatter:Weight,MPG --to scatter:Year,Horsepower --size 480x320 --duration 0.5 --save c.toml",
  );
  vizmorph("compare c.toml --vary path=straight,wide --repeats 2 -o report.html");
  const page = await opened("report.html");
  const pictures = () => page.$$eval("canvas", (all) => all.map((canvas) => canvas.toDataURL()));
  const shown = async (position) => {
    const before = await pictures();
    await page.fill("#slider", position);
    await page.waitForFunction(
      (before) => [...document.querySelectorAll("canvas")].every((own, index) => own.toDataURL() !== before[index]),
      before,
    );
    return pictures();
  };
  await page.setViewportSize({ width: 1200, height: 700 });
  await shown("1000");
  assert.notEqual(...(await shown("500")));
  await page.click("#play");
  await page.waitForFunction(() => document.getElementById("slider").value === "1000");
  assert.deepEqual(
    await page.$$eval("#plots img", (all) => all.map((own) => own.naturalWidth > 0)),
    Array(7).fill(true),
  );
  const { variants } = JSON.parse(await downloaded(page, "#save"));
  const best = await page.textContent("tbody tr:last-child td.best");
  assert.ok(Math.abs(best / variants[1].scores.occlusion - 1) < 0.01);
  await close(page);
});
