import assert from "node:assert/strict";
import { copyFileSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, before, describe, test } from "node:test";
import { gunzipSync } from "node:zlib";

import {
  ROOT,
  close,
  difference,
  folder,
  launch,
  nativePicture,
  newTab,
  open,
  openBesideModule,
  picture,
  touch,
  vizmorph as run,
} from "./support.js";

const SCATTER = "morph demo:cars --from scatter:Weight,MPG --to bar:Origin --color Origin";
const CARS = readFileSync(join(ROOT, "datasets/cars.csv"), "utf8");
const get = (page, name) => page.evaluate(async (name) => (await window.player.settled(), window.player[name]), name);
const selection = (page) =>
  page.evaluate(async () => (await window.player.settled(), [...(window.player.selection() ?? [])]));

for (const backend of ["canvas2d", "webgpu"]) {
  describe(backend, () => {
    let browser;
    before(async () => (browser = await launch(backend)));
    after(() => browser.close());

    test("frames match the native ones", async () => {
      run("generate particles --rows 100000 -o many.csv");
      run("chart demo:cars --view pie:Origin --bare --size 60x40 -o flag.png");
      writeFileSync(join(folder, "flags.csv"), "land,flag\nAlba,flag.png\n");
      copyFileSync("/usr/share/fonts/truetype/dejavu/DejaVuSerif.ttf", join(folder, "serif.ttf"));
      const scenes = {
        "play demo:tour": [0, 0.12, 0.3, 0.5, 0.7, 0.83, 1],
        "play demo:nations": [0.3, 0.9],
        "play demo:network": [0, 0.5],
        [`play ${join(ROOT, "tests/fixtures/stories/v3-look.toml")}`]: [0, 0.45, 1],
        "chart flags.csv --view bar:land --icons flag --logo flag.png --font serif.ttf --title Flags": [1],
        "play demo:treemap --theme dark": [0.4],
        "morph demo:zipcodes --from bar:zone --to map --color zone": [0.5, 1],
        "morph many.csv --from table --to parallel": [0.5, 1],
        "pixelplex many.csv": [0.3],
        "pixelplex demo:cars --view scatter:Weight,MPG --split Origin": [0.3],
        "pixelplex demo:provinces": [0.3],
        "pixelplex demo:files": [0.3],
      };
      for (const [scene, positions] of Object.entries(scenes)) {
        const page = await open(browser, scene);
        assert.equal(await page.evaluate(() => window.player?.drawsWith), backend, await page.textContent("#cause"));
        for (const at of positions) {
          await page.evaluate((at) => vizmorph.seek(at), at);
          const shown = await picture(page);
          const apart = difference(shown, nativePicture(scene, at, shown));
          assert.ok(apart < 1, `${scene} at ${at}: ${apart}`);
        }
        await close(page);
      }
    });

    test("a small page steps and scrubs, with its captions as text", async () => {
      const page = await open(browser, "play demo:tour");
      assert.ok(statSync(join(folder, "page.html")).size <= 5e6);
      await page.keyboard.press("ArrowRight");
      assert.equal(await get(page, "step"), 1);
      assert.equal(await page.innerText(".vizmorph-caption"), "The dots pack into bars.");
      await page.getByRole("button", { name: "Previous step" }).click();
      assert.equal(await get(page, "position"), 0);
      await page.getByRole("slider").fill("500");
      assert.equal(await get(page, "position"), 0.5);
      await close(page);
    });

    test("the mouse points, selects and zooms", async () => {
      const page = await open(browser, SCATTER);
      const plain = await picture(page);
      const places = await page.evaluate(() => {
        const all = Array.from({ length: 96 * 54 }, (_, cell) => [(cell % 96) * 10, Math.floor(cell / 96) * 10]);
        return all.filter((at) => window.player.pick(...at) !== undefined);
      });
      await page.mouse.move(...places[40]);
      assert.ok(difference(await picture(page), plain) > 0.05, "a tooltip");

      await page.getByRole("button", { name: "Box" }).click();
      await page.mouse.move(600, 70);
      await page.mouse.down();
      await page.mouse.move(955, 535, { steps: 4 });
      await page.mouse.up();
      const [header, ...rows] = CARS.trim()
        .split("\n")
        .map((line) => line.split(","));
      const cars = rows.map((row, index) => ({
        index,
        weight: +row[header.indexOf("Weight")],
        mpg: row[header.indexOf("MPG")],
      }));
      const selected = await selection(page);
      const least = Math.min(...selected.map((row) => cars[row].weight));
      assert.ok(least > 3500 && least < 4100, String(least));
      assert.deepEqual(
        selected,
        cars.filter((car) => car.weight >= least && car.mpg).map((car) => car.index),
      );

      await page.keyboard.press("Escape");
      assert.deepEqual(await selection(page), []);
      await page.mouse.move(300, 300);
      await page.mouse.wheel(0, -300);
      await page.mouse.move(300, 580);
      assert.ok(difference(await picture(page), plain) > 1, "a zoom");
      await page.getByRole("button", { name: "Reset" }).click();
      assert.equal(difference(await picture(page), plain), 0);
      await close(page);
    });

    test("the other button pans, and each change can be taken back", async () => {
      const page = await open(browser, SCATTER);
      const undo = page.getByRole("button", { name: "Undo" });
      const plain = await picture(page);
      assert.ok(await undo.isDisabled());
      const pictureAfter = async (act) => (await act(), await page.mouse.move(300, 580), picture(page));
      await page.mouse.move(300, 300);
      const zoomed = await pictureAfter(() => page.mouse.wheel(0, -300));
      assert.ok(difference(zoomed, plain) > 1, "a zoom");
      await page.mouse.move(500, 300);
      await page.mouse.down({ button: "right" });
      await page.mouse.move(400, 250, { steps: 4 });
      const panned = await pictureAfter(() => page.mouse.up({ button: "right" }));
      assert.ok(difference(panned, zoomed) > 1, "a pan");

      while (await undo.isEnabled()) await pictureAfter(() => undo.click());
      assert.equal(difference(await picture(page), plain), 0);
      await page.locator("canvas").focus();
      const redone = await pictureAfter(() => page.keyboard.press("Control+y"));
      assert.ok(difference(redone, plain) > 1, "redone");
      await close(page);
    });

    test("fingers and keys select and zoom, sharply on a dense screen", async () => {
      const page = await open(browser, SCATTER, { hasTouch: true, deviceScaleFactor: 2 });
      const plain = await picture(page);
      assert.deepEqual([plain.width, plain.height], [1920, 1080]);
      await touch(
        page,
        [
          [400, 300],
          [350, 300],
          [300, 300],
        ],
        [
          [500, 300],
          [550, 300],
          [600, 300],
        ],
      );
      assert.ok(difference(await picture(page), plain) > 1, "a pinch");
      await page.keyboard.press("Escape");
      await page.keyboard.press("End");
      await touch(page, [[800, 300]]);
      assert.equal((await selection(page)).length, 254);
      await page.keyboard.press("Escape");
      for (let stride = 0; stride < 18; stride++) await page.keyboard.press("Shift+ArrowDown");
      await page.keyboard.press("Enter");
      assert.equal((await selection(page)).length, 79);
      await page.setViewportSize({ width: 700, height: 500 });
      await page.waitForFunction(() => window.player.canvas.width === 1400);
      await close(page);
    });

    test("a canvas is warped by touch", async () => {
      const page = await open(browser, "transmogrify demo:icicle --to ring", { hasTouch: true });
      const plain = await picture(page);
      await page.getByRole("button", { name: "Spiral" }).tap();
      const added = await picture(page);
      assert.ok(difference(added, plain) > 0.1);
      await touch(page, [
        [200, 100],
        [260, 130],
        [340, 150],
        [420, 140],
      ]);
      assert.ok(difference(await picture(page), added) > 0.1);
      await page.getByRole("button", { name: "Reset" }).tap();
      await page.getByRole("button", { name: "Clear" }).tap();
      assert.ok(difference(await picture(page), plain) < 0.05);
      await close(page);
    });
  });
}

/** The bytes of a page's bundle. Each two characters are 13 bits, lowest first. */
function bundleOf(html) {
  const [, length, text] = /id="bundle"[^>]*data-bytes="(\d+)">([^<]*)/.exec(html);
  const digits = [...Buffer.from(text)].map((code) => BigInt(code - (code > 60 ? 36 : 35)));
  const bytes = [];
  let [bits, count] = [0n, 0n];
  for (let index = 0; index < digits.length; index += 2) {
    bits |= (digits[index] + 91n * digits[index + 1]) << count;
    for (count += 13n; count >= 8n; count -= 8n, bits >>= 8n) bytes.push(Number(bits & 255n));
  }
  return Buffer.from(bytes.slice(0, Number(length)));
}

describe("any page", () => {
  let browser;
  before(async () => (browser = await launch("canvas2d")));
  after(() => browser.close());

  const TEXT = '</script><img src=x onerror="window.taken=1"> & @@bundle@@ <!--';
  const STORY = `version = 2\ndata.file = "staff.csv"\nlook.title = '${TEXT}'\nchart.filters = ["site=north"]
    [[step]]\nview = "scatter:age,years"\ncaption = '${TEXT}'\n[[step]]\nview = "bar:team"\ncaption = "Teams ☃ سلام"`;
  const staff = Array.from({ length: 60 }, (_, row) => {
    const site = row % 3 ? "north" : "faraway";
    return [`${site}-person-${row}`, 20 + row, row % 7, "ab"[row % 2], site, `private-${row % 5}`, 5000 + row].join();
  });
  writeFileSync(join(folder, "staff.csv"), ["name,age,years,team,site,remark,salary", ...staff].join("\n"));
  writeFileSync(join(folder, "staff.toml"), STORY);

  test("holds only what the story can show, and users' text stays text", async () => {
    const page = await open(browser, "play staff.toml");
    assert.match(page.said, /holds 40 of 60 rows of staff.csv, with the columns name, age, years, team\n/);
    const html = readFileSync(join(folder, "page.html"), "utf8");
    const bundle = gunzipSync(bundleOf(html)).toString("latin1");
    assert.ok(bundle.includes("north-person-59"));
    for (const secret of ["faraway", "private", "salary", "staff.csv", folder])
      assert.ok(!bundle.includes(secret), secret);
    assert.deepEqual([await page.title(), await page.textContent(".vizmorph-caption")], [TEXT, TEXT]);
    assert.equal(await page.evaluate(() => window.taken), undefined);
    await page.evaluate(() => vizmorph.seek(1));
    const shown = await picture(page);
    assert.ok(
      difference(shown, nativePicture("play staff.toml", 1, shown)) < 0.02,
      "with the fonts that it fell back on",
    );
    await close(page);
  });

  test("an SVG brings its own fonts", async () => {
    run("play demo:tour -o figure.svg");
    const page = await newTab(browser);
    await page.goto(`file://${join(folder, "figure.svg")}`);
    const states = await page.evaluate(async () => [...(await document.fonts.ready)].map((font) => font.status));
    assert.deepEqual(new Set(states), new Set(["loaded"]));
    await close(page);
  });

  test("honours reduced motion", async () => {
    const page = await open(browser, "play demo:tour", { reducedMotion: "reduce" });
    const now = await page.evaluate(() => (window.player.next(), [window.player.playing, window.player.step]));
    assert.deepEqual(now, [false, 1]);
    await close(page);
  });

  test("shows each step as a still where there is no WebAssembly", async () => {
    const plain = await launch("none");
    plain.prelude.push(() => delete window.WebAssembly);
    const page = await open(plain, "play staff.toml").finally(() => after(() => plain.close()));
    assert.deepEqual(await page.locator("figcaption:visible").allTextContents(), [TEXT, "Teams ☃ سلام"]);
    assert.deepEqual(await page.evaluate(() => [...document.images].map((image) => image.naturalWidth)), [960, 960]);
    assert.match(await page.innerText("#cause"), /WebAssembly/);
    await close(page);
  });

  test("the module mounts on an element, with CSV or Arrow", async (context) => {
    const page = await openBesideModule(browser, context, "<link rel=icon href=data:,><p id=a style='width:640px'>");
    const mount = (file, view, bytes) =>
      page.evaluate(
        async ([file, view, bytes]) => {
          const { mount } = await import("./vizmorph.js");
          window.player?.destroy();
          const story = `version = 2\ndata.file = "${file}"\n[[step]]\nview = "${view}"`;
          const onSelect = (rows) => (window.rows = rows);
          window.player = await mount(document.getElementById("a"), {
            story,
            files: { [file]: new Uint8Array(bytes) },
            onSelect,
          });
        },
        [file, view, [...bytes]],
      );

    const arrow = join(ROOT, "tests/fixtures/reading/pandas.feather");
    await mount("a.arrow", "table", readFileSync(arrow));
    const shown = await picture(page);
    assert.ok(difference(shown, nativePicture(`morph ${arrow} --from table --to table`, 1, shown)) < 0.1);
    await mount("cars.csv", "bar:Origin", Buffer.from(CARS));
    await page.locator("canvas").click({ position: { x: 520, y: 200 } });
    await page.waitForFunction(() => window.rows?.length === 254);
    await assert.rejects(mount("cars.csv", "bar:Origen", Buffer.from(CARS)), /Origin/);
    assert.deepEqual(
      page.faults.splice(0).map((address) => address.split("/").pop()),
      ["vizmorph.js", "vizmorph.wasm.xz"],
    );
    await close(page);
  });
});
