// The tables for screen readers, against numbers that are worked out here from the data files.

import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";

import { numbers, records } from "./reader.js";
import { close, folder, launch, open } from "./support.js";

const browser = await launch("canvas2d");
after(() => browser.close());

const cars = records("cars.csv");
const years = records("gapminder.csv");
const numberIn = (cell) => Number(cell.replaceAll(",", "").replace("−", "-"));
const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

function assertRows({ rows }, wanted, tolerance = 0) {
  assert.equal(rows.length, wanted.length);
  for (const [index, row] of rows.entries()) {
    const isNear = (cell, column) => {
      const value = wanted[index][column];
      return typeof value === "number" ? Math.abs(numberIn(cell) - value) <= tolerance : cell === value;
    };
    assert.ok(row.length === wanted[index].length && row.every(isNear), `${row} is not ${wanted[index]}`);
  }
}

test("each step of a story has its numbers, under the names of the chart", async () => {
  const steps = [
    "scatter:Weight,MPG",
    "bar:Origin,mean(Weight)",
    "pie:Origin",
    "box:Weight,Origin",
    "heatmap:Origin,Cylinders",
  ];
  const story = `version = 3\ndata.file = "demo:cars"\nlook.names = { MPG = "Miles per gallon" }
    step = [${steps.map((view) => `{ view = "${view}" }`).join()}]`;
  writeFileSync(join(folder, "cars.toml"), story);
  const page = await open(browser, "play cars.toml", { reducedMotion: "reduce" });
  const next = async (kind) => (await page.keyboard.press("ArrowRight"), numbers(page, kind));
  const origins = ["Europe", "Japan", "USA"];
  const weights = (origin) => cars.filter((car) => car.Origin === origin).map((car) => +car.Weight);

  const dots = await numbers(page, "Scatterplot");
  assert.deepEqual([dots.caption, dots.header], ["Scatterplot, 398 rows", ["Name", "Weight", "Miles per gallon"]]);
  assertRows(
    dots,
    cars.filter((car) => car.MPG).map((car) => [car.Name, +car.Weight, +car.MPG]),
  );

  const bars = await next("Bar chart");
  assert.deepEqual(bars.header, ["Origin", "Mean of Weight"]);
  assertRows(
    bars,
    origins.map((origin) => [origin, mean(weights(origin))]),
    0.05,
  );
  // It is a real table to a screen reader, though it is not seen.
  assert.equal(await page.getByRole("table", { name: "Bar chart" }).getByRole("rowheader").count(), 3);

  const wedges = await next("Pie chart");
  wedges.rows.sort();
  assertRows(
    wedges,
    origins.map((origin) => [origin, weights(origin).length, (100 * weights(origin).length) / cars.length]),
    0.05,
  );

  const boxes = await next("Box plot");
  const median = (values) => {
    const sorted = values.toSorted((a, b) => a - b);
    return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
  };
  const column = boxes.header.indexOf("Weight, median");
  assertRows(
    { rows: boxes.rows.map((row) => [row[0], row[column]]) },
    origins.map((origin) => [origin, median(weights(origin))]),
  );

  const tiles = await next("Heat map");
  assert.deepEqual(tiles.header.toSorted(), ["Cylinders", "Origin", "Rows"]);
  const inTile = (row) => Object.fromEntries(tiles.header.map((name, index) => [name, row[index]]));
  for (const { Origin, Cylinders, Rows } of tiles.rows.map(inTile)) {
    assert.equal(+Rows, cars.filter((car) => car.Origin === Origin && car.Cylinders === Cylinders).length);
  }
  assert.equal(tiles.rows.length, new Set(cars.map((car) => car.Origin + car.Cylinders)).size);
  await close(page);
});

test("an article has the table of every step, each at its own time", async () => {
  const page = await open(browser, "play demo:nations --page-layout scroll");
  const ofYear = (year) => years.filter((row) => row.year === year);
  for (const [step, year] of [
    [1, "1955"],
    [2, "2005"],
  ]) {
    const table = await numbers(page, `Scatterplot, ${year}`, `section:nth-child(${step})`);
    assert.deepEqual(table.header, ["country", "fertility", "life_expect", "pop", "region"]);
    assertRows(
      table,
      ofYear(year).map((row) => [row.country, +row.fertility, +row.life_expect, +row.pop, row.region]),
    );
  }
  const largest = ofYear("1955").toSorted((a, b) => b.pop - a.pop);
  assertRows(
    await numbers(page, "Bar chart, 1955", "section:nth-child(5)"),
    largest.slice(0, 10).map((row) => [row.country, +row.pop]),
  );
  assert.equal(await page.evaluate(() => window.player.position), 0);
  await close(page);
});

test("a table follows the reader's selection, and a long one says that it is cut short", async () => {
  let page = await open(browser, "chart demo:cars --view bar:Origin");
  await numbers(page, "Bar chart");
  await page.mouse.click(800, 400);
  await page.getByRole("columnheader", { name: "Selected" }).waitFor({ state: "attached" });
  assert.deepEqual((await numbers(page, "Bar chart")).rows.at(-1), ["USA", "254", "254"]);
  await close(page);

  page = await open(browser, "chart demo:gapminder --view scatter:fertility,pop --number-format pop=.2s");
  const { caption, rows } = await numbers(page, "Scatterplot");
  assert.deepEqual([caption, rows.length], [`Scatterplot, the first 500 of ${years.length} rows`, 500]);
  assert.deepEqual(rows[0], ["Afghanistan", "7.42", "8.0M"]);
  await close(page);
});
