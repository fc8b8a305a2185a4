// Gathers the built player and its licences into dist/, since `npm pack` takes nothing from outside this folder.

import { copyFileSync, existsSync, mkdirSync } from "node:fs";
import { basename, join } from "node:path";

const ROOT = "../../..";
const PLAYER = ["vizmorph.js", "vizmorph.d.ts", "vizmorph.wasm.xz"].map((name) => join(ROOT, "assets/player", name));
// The engine carries the font.
const LICENCES = ["LICENSE-APACHE", "LICENSE-MIT", "assets/fonts/OFL.txt"].map((name) => join(ROOT, name));

if (!PLAYER.every((file) => existsSync(file))) {
  console.error("The player has not been built. Run scripts/player first.");
  process.exit(1);
}
mkdirSync("dist", { recursive: true });
for (const file of [...PLAYER, ...LICENCES]) copyFileSync(file, join("dist", basename(file)));
