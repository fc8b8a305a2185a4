import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";

import ts from "typescript";

import { ROOT, close, launch, open } from "./support.js";

const RELEASED = join(ROOT, "tests/fixtures/api/web-3b30496.ts");

test("the module's types fit those of release 3b30496", () => {
  const program = ts.createProgram([RELEASED], {
    strict: true,
    noEmit: true,
    types: [],
    target: ts.ScriptTarget.ES2022,
    module: ts.ModuleKind.ESNext,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
  });
  const errors = ts.getPreEmitDiagnostics(program);
  assert.deepEqual(
    errors.map((error) => ts.flattenDiagnosticMessageText(error.messageText, "\n")),
    [],
  );
});

test("a page's player has every member that it had in release 3b30496", async (context) => {
  const source = ts.createSourceFile(RELEASED, readFileSync(RELEASED, "utf8"), ts.ScriptTarget.ES2022);
  const { members } = source.statements.find((statement) => statement.name?.text === "Player");
  const released = members.map((member) => [member.name.text, ts.isMethodSignature(member) ? "method" : "value"]);
  assert.equal(released.length, 17);

  const browser = await launch("canvas2d");
  context.after(() => browser.close());
  const page = await open(browser, "play demo:tour");
  const found = await page.evaluate((released) => {
    const kindOf = (member) => ({ function: "method", undefined: "missing" })[typeof member] ?? "value";
    return released.map(([name]) => [name, kindOf(window.player[name])]);
  }, released);
  assert.deepEqual(found, released);
  await page.evaluate(() => vizmorph.seek(0.5));
  assert.equal(await page.evaluate(() => window.player.position), 0.5);
  await close(page);
});
