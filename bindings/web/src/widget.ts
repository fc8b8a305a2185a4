// The notebook's view of a scene, for anywidget. Twin: `Widget` in bindings/python/vizmorph/_widget.py.

import { mountWith } from "./player.js";

interface Model {
  get(name: "bundle" | "wasm"): DataView;
  get(name: "rows"): number;
  get(name: "picture" | "still_class"): string;
  get(name: "is_reduced"): boolean;
  set(name: "mask", value: DataView): void;
  save_changes(): void;
  on(event: "change:bundle", listener: () => void): void;
  off(event: "change:bundle", listener: () => void): void;
  send(message: { focus: unknown }): void;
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

/** A zoom or a brush must rest for so many milliseconds before the engine is asked again. */
const PATIENCE = 300;

/** Gives the function to tell of the reader's domains and brushes. It sends them to Python once they rest. */
function askingForCells(model: Model): (focus: string) => void {
  let latest: string | undefined;
  let timer: number | undefined;
  return (focus) => {
    if (latest !== undefined && focus !== latest) {
      clearTimeout(timer);
      timer = setTimeout(() => {
        model.send({ focus: JSON.parse(focus) });
      }, PATIENCE);
    }
    latest = focus;
  };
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
  const asking = model.get("is_reduced") ? { onFocus: askingForCells(model) } : {};
  const mounted = mountWith(el, { ...options, ...asking }, bytesOf(model.get("wasm"))).catch(showPicture);

  // Bundles are taken in turn, and one that a later one has overtaken is skipped.
  let taken = options.bundle.buffer;
  let updated: Promise<unknown> = mounted;
  const update = async (): Promise<void> => {
    const player = await mounted;
    const bundle = bytesOf(model.get("bundle"));
    if (!player || bundle.buffer === taken) return;
    taken = bundle.buffer;
    // The reader's zoom may hold none of the new rows. The chart then stays as it was.
    el.title = await player.updateFromBundle(bundle).then(() => "", String);
    if (!model.get("is_reduced")) onSelect(player.selection());
  };
  const onBundle = (): void => {
    updated = updated.then(update);
  };
  model.on("change:bundle", onBundle);
  return () => {
    model.off("change:bundle", onBundle);
    hideStill.remove();
    void mounted.then((player) => player?.destroy());
  };
}

export default { render };
