// Bundles the player into assets/player. scripts/player has made what is in generated/.

import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";

import { buildSync } from "esbuild";

/** A file that is unchanged keeps its time, or the crate that carries it would be built again. */
function write(name, bytes) {
  const path = `../../assets/player/${name}`;
  try {
    if (readFileSync(path).equals(Buffer.from(bytes))) return;
  } catch (error) {
    if (error.code !== "ENOENT") throw error;
  }
  writeFileSync(path, bytes);
}

for (const [name, format] of [
  ["vizmorph", "esm"],
  ["widget", "esm"],
  ["page", "iife"],
]) {
  const settings = {
    bundle: true,
    minify: true,
    format,
    target: "es2022",
    loader: { ".css": "text" },
    write: false,
    alias: { "stream/web": "./src/streams.ts" },
  };
  write(`${name}.js`, buildSync({ entryPoints: [`src/${name}.ts`], ...settings }).outputFiles[0].contents);
}
const own = readFileSync("generated/types/vizmorph.d.ts", "utf8").replaceAll(/^.* from "\.\/types\.js";\n/gm, "");
write("vizmorph.d.ts", readFileSync("generated/types/types.d.ts", "utf8") + own);
write(
  "vizmorph.wasm.xz",
  execFileSync(
    "xz",
    ["--check=crc32", "--lzma2=preset=9,dict=16MiB,pb=0,lc=4", "--stdout", "generated/engine_bg.wasm"],
    {
      maxBuffer: 1 << 26,
    },
  ),
);
