// What a reader sees and hears of a page. It works in a tab of Playwright's or of Puppeteer's.

import { readFileSync } from "node:fs";
import { join } from "node:path";

import { PNG } from "pngjs";

import { ROOT } from "./support.js";

export const PHONE = { viewport: { width: 390, height: 700 }, hasTouch: true };

/** The whole page as the browser composes it, once nothing moves. */
export async function screenshot(page) {
  await page.evaluate(() => window.player?.settled());
  return PNG.sync.read(Buffer.from(await page.screenshot()));
}

export function crop(image, left, top, width, height) {
  const part = new PNG({ width, height });
  PNG.bitblt(image, part, left, top, width, height);
  return part;
}

/** The places of the pixels that pass a test of their red, green and blue. */
export function pixelsWhere(image, passes) {
  const places = Array.from({ length: image.width * image.height }, (_, pixel) => pixel);
  return places
    .filter((pixel) => passes(...image.data.subarray(4 * pixel, 4 * pixel + 3)))
    .map((pixel) => [pixel % image.width, Math.floor(pixel / image.width)]);
}

export const isColorful = (...channels) => Math.max(...channels) - Math.min(...channels) > 80;

/** The table within an element, once its caption starts with these words: that caption, its header and its rows. */
export async function numbers(page, captionStart, within = "body") {
  const read = async ([within, captionStart]) => {
    const find = () => document.querySelector(`${within} table`);
    for (let tries = 0; !find()?.caption.textContent.startsWith(captionStart); tries++) {
      if (tries > 600) throw new Error(`the table is called "${find()?.caption.textContent}"`);
      await new Promise((resolve) => setTimeout(resolve, 100));
    }
    const [header, ...rows] = [...find().rows].map((row) => [...row.cells].map((cell) => cell.textContent));
    return { caption: find().caption.textContent, header, rows };
  };
  return page.evaluate(read, [within, captionStart]);
}

/** The rows of a CSV file in datasets/, each as an object. */
export function records(name) {
  const lines = readFileSync(join(ROOT, "datasets", name), "utf8")
    .trim()
    .split("\n");
  // Only the first field is ever quoted.
  const [header, ...rows] = lines.map((line) => line.match(/^"[^"]*"|(?<=^|,)[^,]*/g));
  return rows.map((row) => Object.fromEntries(header.map((name, index) => [name, row[index].replaceAll('"', "")])));
}

/** How far the page must be scrolled for a step's card to rest on the reading line. Steps count from 0. */
export const restingOffset = (page, step) =>
  page.evaluate((step) => {
    const section = document.querySelectorAll("section")[step];
    const line = parseFloat(getComputedStyle(section.firstChild).top);
    return Math.ceil(scrollY + section.getBoundingClientRect().top - line);
  }, step);

/** Scrolls the page, and gives the player's position once it has followed. */
export const scrollPage = (page, top) =>
  page.evaluate(async (top) => {
    scrollTo(0, top);
    await new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve)));
    await window.player.settled();
    return window.player.position;
  }, top);
