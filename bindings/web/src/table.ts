// The palette and the panel of a canvas, and its ways in and out. Twin: src/player/canvas.rs.

import type { Engine } from "../generated/engine.js";
import { child } from "./controls.js";
import type { Act } from "./input.js";
import { decoded, download, pngOf } from "./pictures.js";
import { Store } from "./store.js";
import type { Surface } from "./surface.js";

interface Button {
  group: string;
  label: string;
  hint: string;
  isOn: boolean;
  isEnabled: boolean;
}

interface Control {
  kind: "title" | "number" | "toggle" | "choice" | "button";
  label: string;
  value?: number;
  options?: string[];
}

/** So long after the last change, the work is kept. In milliseconds. */
const QUIET = 300;

const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

export class Table {
  private readonly palette: HTMLElement;
  private readonly panel: HTMLElement;
  private readonly picker: HTMLInputElement;
  private readonly question: HTMLDialogElement;
  private readonly buttons = new Map<string, HTMLButtonElement>();
  /** What the two lists were last built for. They are built again only when that changes, to keep the focus. */
  private built = { palette: "", panel: "" };
  private fields: (HTMLInputElement | HTMLSelectElement | undefined)[] = [];
  private store: Store | undefined;
  private kept: string | undefined;
  private timer: number | undefined;

  constructor(
    parent: HTMLElement,
    private readonly engine: Engine,
    private readonly surface: Surface,
    private readonly act: Act,
    private readonly signal: AbortSignal,
  ) {
    const side = child(parent, "div", "vizmorph-side");
    this.palette = child(side, "div", "vizmorph-palette");
    this.panel = child(side, "div", "vizmorph-panel");
    this.picker = Object.assign(child(side, "input"), {
      type: "file",
      accept: "image/*",
      multiple: true,
      hidden: true,
    });
    this.picker.onchange = (): void => {
      this.add([...(this.picker.files ?? [])]);
      this.picker.value = "";
    };
    this.question = child(parent, "dialog");
    child(this.question, "p").textContent = "Clear away all that has been added?";
    for (const textContent of ["Keep working", "Clear"]) {
      const onclick = (): void => {
        this.question.close();
        if (textContent === "Clear")
          this.act((own) => {
            own.key("reset");
          }, true);
      };
      Object.assign(child(this.question, "button"), { type: "button", textContent, onclick });
    }
  }

  /** Takes pictures that are dropped on one element, and pasted in another. */
  hear(dropped: EventTarget, pasted: EventTarget): void {
    const { signal } = this;
    const take = (event: Event): void => {
      const data = event instanceof DragEvent ? event.dataTransfer : (event as ClipboardEvent).clipboardData;
      if (event.target instanceof HTMLInputElement && event.type === "paste") return;
      event.preventDefault();
      if (event.type !== "dragover") this.add([...(data?.files ?? [])]);
    };
    dropped.addEventListener("dragover", take, { signal });
    dropped.addEventListener("drop", take, { signal });
    pasted.addEventListener("paste", take, { signal });
  }

  /** Takes up the work that this browser has under a name, and keeps it there from now on. */
  async keepAs(name: string): Promise<void> {
    try {
      const store = await Store.open(name);
      this.kept = await store.read();
      if (this.kept !== undefined) this.engine.restoreCanvas(this.kept);
      this.store = store;
    } catch (error) {
      this.engine.tell(`Work here will not outlast a reload: ${messageOf(error)}`);
    }
    const { signal } = this;
    addEventListener(
      "pagehide",
      () => {
        this.keep();
      },
      { signal },
    );
    signal.addEventListener("abort", () => {
      clearTimeout(this.timer);
    });
  }

  /** After each frame. */
  follow(): void {
    this.serve();
    const { buttons, panel } = JSON.parse(this.engine.canvasControls()) as { buttons: Button[]; panel: Control[] };
    const wanted = {
      palette: buttons.map((own) => own.label).join(),
      panel: panel.map((own) => own.kind + own.label).join(),
    };
    if (wanted.palette !== this.built.palette) this.buildPalette(buttons);
    if (wanted.panel !== this.built.panel) this.buildPanel(panel);
    this.built = wanted;
    for (const { label, isOn, isEnabled } of buttons) {
      Object.assign(this.buttons.get(label) ?? {}, { ariaPressed: isOn ? "true" : null, disabled: !isEnabled });
    }
    for (const [index, { value = 0 }] of panel.entries()) {
      const field = this.fields[index];
      if (field instanceof HTMLInputElement && field.type === "checkbox") field.checked = value !== 0;
      else if (field && !field.matches(":focus")) field.value = String(Number(value.toFixed(2)));
    }
  }

  /** Once nothing moves. */
  rest(): void {
    clearTimeout(this.timer);
    if (this.store)
      this.timer = setTimeout(() => {
        this.keep();
      }, QUIET);
  }

  private keep(): void {
    const work = this.engine.canvasWork();
    if (work !== this.kept) this.attempt("The work could not be kept", async () => this.store?.write(work));
    this.kept = work;
  }

  private buildPalette(buttons: Button[]): void {
    const groups = new Map<string, HTMLElement>();
    this.palette.replaceChildren();
    for (const { group, label, hint } of buttons) {
      const own = groups.get(group) ?? Object.assign(child(this.palette, "div"), { role: "group", ariaLabel: group });
      groups.set(group, own);
      const onclick = (): void => {
        this.act((engine) => {
          engine.pressButton(label);
        }, true);
        // A browser opens files and the clipboard only while it handles the click.
        this.serve();
      };
      const button = Object.assign(child(own, "button"), { type: "button", textContent: label, title: hint, onclick });
      this.buttons.set(label, button);
    }
  }

  private buildPanel(panel: Control[]): void {
    this.panel.replaceChildren();
    this.fields = panel.map(({ kind, label, options = [] }, index) => {
      const set = (value: number): void => {
        this.act((engine) => {
          engine.setControl(index, value);
        }, true);
      };
      if (kind === "title" || kind === "button") {
        const own = Object.assign(child(this.panel, kind === "title" ? "b" : "button"), { textContent: label });
        if (own instanceof HTMLButtonElement)
          own.onclick = (): void => {
            set(1);
          };
        return undefined;
      }
      const row = Object.assign(child(this.panel, "label"), { textContent: label });
      if (kind === "choice") {
        const list = child(row, "select");
        list.append(...options.map((name, at) => new Option(name, String(at))));
        return Object.assign(list, {
          onchange: () => {
            set(list.selectedIndex);
          },
        });
      }
      const field = Object.assign(child(row, "input"), {
        type: kind === "toggle" ? "checkbox" : "number",
        step: "any",
      });
      return Object.assign(field, {
        onchange: () => {
          set(kind === "toggle" ? Number(field.checked) : field.valueAsNumber);
        },
      });
    });
  }

  /** Does what the engine has asked for. */
  private serve(): void {
    const request = this.engine.canvasRequest();
    if (request === "open") this.picker.click();
    if (request === "reset") this.question.showModal();
    if (request === "paste") this.attempt("Nothing was pasted", () => this.paste());
    if (request === "copy") this.attempt("Nothing was copied", () => this.copy());
    if (request === "save")
      this.attempt("Nothing was saved", async () => {
        download("result.png", await this.result());
      });
    if (request === "values") {
      this.attempt("Nothing was saved", () => {
        download("estimates.csv", new Blob([this.engine.canvasValues()], { type: "text/csv" }));
      });
    }
  }

  private async result(): Promise<Blob> {
    const picture = this.surface.screen.result(this.engine);
    return pngOf(picture.width, picture.pixels());
  }

  private async copy(): Promise<void> {
    await navigator.clipboard.write([new ClipboardItem({ "image/png": this.result() })]);
    this.tell("Copied");
  }

  private async paste(): Promise<void> {
    const pictures = (await navigator.clipboard.read()).flatMap((item) => {
      const type = item.types.find((own) => own.startsWith("image/"));
      return type === undefined ? [] : [item.getType(type)];
    });
    this.add(await Promise.all(pictures));
  }

  private add(files: Blob[]): void {
    if (files.length === 0) this.tell("That holds no picture");
    for (const file of files) {
      this.attempt(`${file instanceof File ? file.name : "That"} is no picture that this browser reads`, async () => {
        const { width, height, data } = await decoded(file);
        this.act((engine) => {
          engine.addPicture(width, height, new Uint8Array(data.buffer));
        }, true);
      });
    }
  }

  private tell(notice: string): void {
    this.act((engine) => {
      engine.tell(notice);
    });
  }

  /** A failure is told on the canvas, and the page goes on. */
  private attempt(failure: string, work: () => unknown): void {
    new Promise((resolve) => {
      resolve(work());
    }).catch((error: unknown) => {
      this.tell(`${failure}: ${messageOf(error)}`);
    });
  }
}
