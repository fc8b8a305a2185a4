// The notebook's view of a scene, for anywidget. Twin: `Widget` in bindings/python/vizmorph/_widget.py.

import { mountWith } from "./player.js";

interface Model {
  get(name: "bundle" | "wasm"): DataView;
  get(name: "rows"): number;
  get(name: "picture" | "still_class"): string;
  set(name: "mask", value: DataView): void;
  save_changes(): void;
}

const bytesOf = (view: DataView): Uint8Array => new Uint8Array(view.buffer, view.byteOffset, view.byteLength);

/** A bit for each row, since a notebook's messages are limited in size. It is empty if there is no selection. */
function maskOf(rows: Uint32Array | undefined, count: number): DataView {
  const mask = new DataView(new ArrayBuffer(rows ? Math.ceil(count / 8) : 0));
  for (const row of rows ?? []) {
    if (row < count) mask.setUint8(row >> 3, mask.getUint8(row >> 3) | (1 << (row & 7)));
  }
  return mask;
}

function render({ model, el }: { model: Model; el: HTMLElement }): () => void {
  const showPicture = (error: unknown): undefined => {
    const src = `data:image/png;base64,${model.get("picture")}`;
    el.replaceChildren(Object.assign(new Image(), { src, alt: "Chart", title: String(error) }));
  };
  const onSelect = (rows: Uint32Array | undefined): void => {
    model.set("mask", maskOf(rows, model.get("rows")));
    model.save_changes();
  };
  el.style.cssText = "display: block; max-width: 960px";
  // Keys are for the chart, and not for the cell that it is in.
  el.dataset.lmSuppressShortcuts = "true";
  // The picture in the cell's next output is for a notebook with no kernel. It is hidden while this view lives.
  const hideStill = document.createElement("style");
  hideStill.textContent = `.${model.get("still_class")} { display: none !important }`;
  document.head.append(hideStill);
  const options = { bundle: bytesOf(model.get("bundle")), onSelect, onError: showPicture };
  const mounted = mountWith(el, options, bytesOf(model.get("wasm"))).catch(showPicture);
  return () => {
    hideStill.remove();
    void mounted.then((player) => player?.destroy());
  };
}

export default { render };
