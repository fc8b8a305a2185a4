// The tarball from `npm pack`, installed in a project of its own.

import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { before, test } from "node:test";

import { ROOT, folder, launch } from "./support.js";

const USER_CODE = `
import { type Player, mount } from "vizmorph";

export async function show(element: Element): Promise<number | undefined> {
  const story = 'version = 3\\ndata.file = "a.csv"\\nstep = [{ view = "bar:kind" }, { view = "pie:kind" }]';
  const player: Player = await mount(element, { story, files: { "a.csv": "kind,x\\nfir,1\\noak,2\\noak,3\\n" } });
  await player.seek(1);
  return player.step;
}
`;

function npm(...words) {
  return execFileSync("npm", [...words, "--offline", "--no-update-notifier"], { cwd: folder, encoding: "utf8" });
}

function typeCheck(code, module, resolution) {
  writeFileSync(join(folder, "user.ts"), code);
  const flags = ["--strict", "--target", "es2022", "--module", module, "--moduleResolution", resolution];
  const compiler = join(ROOT, "bindings/web/node_modules/typescript/bin/tsc");
  return spawnSync(process.execPath, [compiler, ...flags, "user.ts"], { cwd: folder, encoding: "utf8" });
}

before(() => {
  const [{ filename }] = JSON.parse(npm("pack", join(ROOT, "bindings/web/npm"), "--json"));
  writeFileSync(join(folder, "package.json"), JSON.stringify({ private: true, type: "module" }));
  npm("install", `./${filename}`, "--no-audit", "--no-fund");
});

test("the package has the crate's version", () => {
  const { version } = JSON.parse(readFileSync(join(folder, "node_modules/vizmorph/package.json"), "utf8"));
  assert.equal(version, /^version = "(.+)"/m.exec(readFileSync(join(ROOT, "Cargo.toml"), "utf8"))[1]);
});

test("its types refuse a wrong call", () => {
  const done = typeCheck(USER_CODE.replace("seek(1)", 'seek("end")'), "esnext", "bundler");
  assert.match(done.stdout, /^user\.ts.* 'string' is not assignable to parameter of type 'number'\.\n$/);
});

test("TypeScript that imports it type-checks, and then plays a story in a browser", async (context) => {
  const done = typeCheck(USER_CODE, "nodenext", "nodenext");
  assert.equal(done.status, 0, done.stdout);
  const imports = { vizmorph: "./node_modules/vizmorph/dist/vizmorph.js" };
  writeFileSync(join(folder, "index.html"), `<script type="importmap">${JSON.stringify({ imports })}</script><main>`);

  const browser = await launch("webgl2");
  context.after(() => browser.close());
  const page = await browser.newPage();
  // A module cannot be imported from disk, so the browser's requests are answered from the project's folder.
  await page.route("**", (route) => route.fulfill({ path: join(folder, new URL(route.request().url()).pathname) }));
  await page.goto("http://localhost/index.html");
  assert.equal(await page.evaluate(async () => (await import("./user.js")).show(document.querySelector("main"))), 1);
});
