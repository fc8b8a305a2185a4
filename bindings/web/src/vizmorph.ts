// The ES module.

import { mountWith } from "./player.js";
import type { Options, Player } from "./types.js";

export type * from "./types.js";

/**
 * Shows a story in an element, which it fills. An element with no height of its own gets 16:9.
 * It resolves once the first frame is drawn.
 */
export async function mount(element: Element, options: Options): Promise<Player> {
  return mountWith(element, options, options.wasm ?? new URL("vizmorph.wasm.xz", import.meta.url));
}
