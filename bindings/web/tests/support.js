// The program and a real Chromium, in a folder of their own.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { delimiter, join, resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";

import { chromium } from "playwright-core";
import { PNG } from "pngjs";

export const ROOT = fileURLToPath(new URL("../../..", import.meta.url));
const PROGRAM = process.env.VIZMORPH ?? resolve(ROOT, process.env.CARGO_TARGET_DIR ?? "target", "release/vizmorph");
/** The program paints on the CPU, so that a page's shaders are compared with something else. */
const NO_ADAPTER = { ...process.env, WGPU_BACKEND: "noop" };
const SOFTWARE = ["--use-angle=swiftshader", "--enable-unsafe-swiftshader"];
const FLAGS = {
  canvas2d: ["--disable-gpu"],
  webgl2: SOFTWARE,
  webgpu: [
    ...SOFTWARE,
    "--enable-unsafe-webgpu",
    "--enable-features=Vulkan",
    "--use-webgpu-adapter=swiftshader",
    "--use-vulkan=swiftshader",
  ],
  none: ["--disable-3d-apis"],
};
/** What Chromium says by itself when it is asked for WebGPU and has none, or has its pixels read back. */
const BROWSER_REMARKS =
  /No available adapters|WebGPU is experimental|GPU stall due to ReadPixels|Multiple readback operations/;

export const folder = mkdtempSync(join(tmpdir(), "vizmorph-"));
process.on("exit", () => rmSync(folder, { recursive: true, force: true }));

/** Runs the program, and gives what it said. */
export function vizmorph(line, ...more) {
  const done = spawnSync(PROGRAM, [...line.split(" "), ...more], { cwd: folder, encoding: "utf8", env: NO_ADAPTER });
  assert.equal(done.status, 0, `${line}: ${done.stderr ?? done.error}`);
  return done.stderr;
}

/** In a page, makes SwiftShader pass for hardware, so that the player takes the path that it takes on a real GPU. */
export function poseAsHardware() {
  const UNMASKED_RENDERER = 0x9246;
  if (window.GPUAdapterInfo) Object.defineProperty(GPUAdapterInfo.prototype, "isFallbackAdapter", { get: () => false });
  const { getParameter } = WebGL2RenderingContext.prototype;
  WebGL2RenderingContext.prototype.getParameter = function (name) {
    return name === UNMASKED_RENDERER ? "Acme GPU" : getParameter.call(this, name);
  };
}

/** With "webgl2" or "webgpu", its tabs seem to have a GPU. */
export async function launch(backend) {
  const names = ["chromium", "chromium-browser", "google-chrome"];
  const paths = process.env.PATH.split(delimiter).flatMap((place) => names.map((name) => join(place, name)));
  const browser = await chromium.launch({ executablePath: paths.find(existsSync), args: FLAGS[backend] });
  return Object.assign(browser, { prelude: ["webgl2", "webgpu"].includes(backend) ? [poseAsHardware] : [] });
}

/** A tab whose `faults` are all that it has logged, thrown or asked the network for. */
export async function newTab(browser, settings = {}) {
  const page = await browser.newPage({ viewport: { width: 960, height: 588 }, ...settings });
  for (const script of browser.prelude) await page.addInitScript(script);
  page.faults = [];
  page.on("console", (message) => BROWSER_REMARKS.test(message.text()) || page.faults.push(message.text()));
  page.on("pageerror", (error) => page.faults.push(error.message));
  page.on("request", (request) => {
    if (!request.isNavigationRequest() && !request.url().startsWith("data:")) page.faults.push(request.url());
  });
  return page;
}

/** Exports a scene and opens it from disk. Its player is `window.player`. */
export async function open(browser, scene, settings = {}) {
  const said = vizmorph(`${scene} --interactive -o page.html`);
  const page = await newTab(browser, settings);
  await page.goto(pathToFileURL(join(folder, "page.html")).href);
  await page.evaluate(async () => void (window.player = await vizmorph.ready));
  return Object.assign(page, { said });
}

/** Opens a page of HTML from a server that also has the player's module, and that closes after the test. */
export async function openBesideModule(browser, context, html) {
  const server = createServer((request, response) => {
    const isPage = request.url === "/";
    response.setHeader("content-type", isPage ? "text/html" : "text/javascript");
    response.end(isPage ? html : readFileSync(join(ROOT, "assets/player", request.url)));
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  context.after(() => server.close());
  const page = await newTab(browser);
  await page.goto(`http://127.0.0.1:${server.address().port}/`);
  return page;
}

export async function close(page) {
  assert.deepEqual(page.faults, []);
  await page.close();
}

/** What is on the canvas, once nothing moves. */
export async function picture(page) {
  const address = await page.evaluate(async () => {
    await window.player.settled();
    return window.player.canvas.toDataURL();
  });
  return PNG.sync.read(Buffer.from(address.split(",")[1], "base64"));
}

export function nativePicture(scene, at, { width, height }) {
  vizmorph(`${scene} --at ${at} --size ${width}x${height} -o native.png`);
  return PNG.sync.read(readFileSync(join(folder, "native.png")));
}

/** The mean difference of the colour channels, from 0 to 255. */
export function difference(a, b) {
  assert.deepEqual([a.width, a.height], [b.width, b.height]);
  return a.data.reduce((sum, value, at) => sum + Math.abs(value - b.data[at]), 0) / (3 * a.width * a.height);
}

/** Real touches, as the browser would get them from a screen. Each of `paths` is one finger's places in turn. */
export async function touch(page, ...paths) {
  const session = await page.context().newCDPSession(page);
  for (const index of paths[0].keys()) {
    const touchPoints = paths.map((path, id) => ({ id, x: path[index][0], y: path[index][1] }));
    await session.send("Input.dispatchTouchEvent", { type: index === 0 ? "touchStart" : "touchMove", touchPoints });
    await page.evaluate(() => new Promise(requestAnimationFrame));
  }
  await session.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
  await page.evaluate(() => new Promise(requestAnimationFrame));
}
