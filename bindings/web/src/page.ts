// The script of an exported page: src/export/live.html holds what it reads.

import { mountWith } from "./player.js";
import type { Player } from "./types.js";

declare global {
  interface Window {
    vizmorph: {
      /** Resolves with the player, or with nothing where the page shows stills in its place. */
      ready: Promise<Player | undefined>;
      seek: (position: number) => Promise<void>;
    };
  }
  interface Uint8ArrayConstructor {
    fromBase64?: (text: string) => Uint8Array;
  }
}

function part(id: string): HTMLElement {
  const element = document.getElementById(id);
  if (!element) throw new Error(`the page has lost its ${id}`);
  return element;
}

function takeBytes(id: string): Uint8Array {
  const text = part(id).textContent;
  part(id).remove();
  if (Uint8Array.fromBase64) return Uint8Array.fromBase64(text);
  const letters = atob(text);
  return new Uint8Array(letters.length).map((_, index) => letters.charCodeAt(index));
}

function showStills(error: unknown): undefined {
  part("player").hidden = true;
  part("stills").hidden = false;
  part("cause").textContent = `These are stills: ${error instanceof Error ? error.message : String(error)}.`;
}

async function play(): Promise<Player> {
  const options = { bundle: takeBytes("bundle"), keys: window, onError: showStills };
  return mountWith(part("player"), options, takeBytes("engine"));
}

const ready = play().catch(showStills);
window.vizmorph = { ready, seek: async (position): Promise<void> => (await ready)?.seek(position) };
