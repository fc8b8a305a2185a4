// The script of an exported page: assets/pages/live.html holds what it reads.

import { mountWith } from "./player.js";
import type { Options, Player } from "./types.js";

declare global {
  interface Window {
    vizmorph: {
      /** Resolves with the player, or with nothing where the page shows stills in its place. */
      ready: Promise<Player | undefined>;
      seek: (position: number) => Promise<void>;
    };
  }
}

function part(id: string): HTMLElement {
  const element = document.getElementById(id);
  if (!element) throw new Error(`the page has lost its ${id}`);
  return element;
}

/** Twin: `base91` in `src/export/live.rs`. */
function fromBase91(text: string, length: number): Uint8Array {
  const digit = (index: number): number => text.charCodeAt(index) - (text.charCodeAt(index) > 60 ? 36 : 35);
  const bytes = new Uint8Array(length);
  let [bits, count, filled] = [0, 0, 0];
  for (let index = 0; index < text.length; index += 2) {
    bits |= (digit(index) + 91 * digit(index + 1)) << count;
    for (count += 13; count >= 8; count -= 8, bits >>= 8) bytes[filled++] = bits;
  }
  return bytes;
}

/** Removes the element that holds them, so that its text can be freed. */
function takeBytes(id: string): Uint8Array {
  const holder = part(id);
  holder.remove();
  return fromBase91(holder.textContent, Number(holder.dataset.bytes));
}

function showStills(error: unknown): undefined {
  part("player").hidden = true;
  part("stills").hidden = false;
  part("cause").textContent = `These are stills: ${error instanceof Error ? error.message : String(error)}.`;
}

/** An address may end in `#step=3`. Steps count from 1 there, as on the page's own counter. */
async function goToLinkedStep(player: Player): Promise<void> {
  const stop = player.stops[Number(new URLSearchParams(location.hash.slice(1)).get("step")) - 1];
  if (stop !== undefined) await player.seek(stop);
}

async function play(): Promise<Player> {
  const bundle = takeBytes("bundle");
  // A gzip file ends with its checksum. So a page that is exported anew with other content starts afresh.
  const keepAs = `${location.pathname} ${bundle.slice(-8).join(".")}`;
  const layout = part("player").dataset.layout === "scroll" ? "scroll" : "slides";
  const options: Options = { bundle, keepAs, layout, keys: window, onError: showStills };
  const player = await mountWith(part("player"), options, takeBytes("engine"));
  addEventListener("hashchange", () => void goToLinkedStep(player).catch(showStills));
  await goToLinkedStep(player);
  return player;
}

const ready = play().catch(showStills);
window.vizmorph = { ready, seek: async (position): Promise<void> => (await ready)?.seek(position) };
