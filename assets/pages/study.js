// The script of study.html: targets flash, a transition plays, and the participant picks the targets out.
// What it is to show, and in which order, has been worked out in src/study. `body[data-phase]` says what it is doing.

import { Flipbook, dataOf, download, element, penOf } from "./flipbook.js";

/** @typedef {[number, number]} Point */
/** @typedef {{ ends: [Point, Point], radius: number } | { rings: Point[][] }} Form */
/** @typedef {{ id: string, forms: Form[] }} Mark */
/** @typedef {{ start: Mark, answer: number }} Target */
/** @typedef {"lone" | "crowded"} Company */
/**
 * @typedef {object} Condition
 * @property {string} name
 * @property {Record<string, string>} settings
 * @property {number} seconds
 * @property {number} scale Pixels to a point.
 * @property {import("./flipbook.js").Reel} reel
 * @property {Mark[]} answers
 * @property {Record<Company, Target[]>} targets
 */
/** @typedef {{ condition: number, isPractice: boolean, company: Company, targets: number[] }} Trial */
/** @typedef {{ id: string, ink: string, conditions: Condition[], schedules: Trial[][] }} Study */
/** @typedef {Record<string, string | number>} Result */
/**
 * @typedef {object} Saved
 * @property {1} version
 * @property {number | null} participant Whoever is taking part now.
 * @property {number} attempts How often the next trial has been started. A reload in the middle of one starts it again.
 * @property {Result[]} results
 */

const FLASH_SECONDS = 2.4;
const FLASHES = 4;
/** The pause between the last flash and the motion. */
const REST_SECONDS = 0.4;
/** In points. A click that is farther from every mark is no answer. */
const REACH = 20;

const study = /** @type {Study} */ (dataOf("study"));
const storageKey = `vizmorph-study-${study.id}`;
const overlay = element("overlay", HTMLCanvasElement);
const pen = penOf(overlay);
const go = element("go", HTMLButtonElement);
const saved = load();

/** @returns {Saved} */
function load() {
  try {
    const text = localStorage.getItem(storageKey);
    if (text !== null) return JSON.parse(text);
  } catch {
    // `store` will fail too, and says so.
  }
  return { version: 1, participant: null, attempts: 0, results: [] };
}

function store() {
  try {
    localStorage.setItem(storageKey, JSON.stringify(saved));
  } catch {
    element("warning", HTMLElement).hidden = false;
  }
}

/**
 * @template T
 * @param {T[]} list
 * @param {number} index
 * @returns {T}
 */
function item(list, index) {
  const found = list[index];
  if (found === undefined) throw new Error("the study is damaged");
  return found;
}

/**
 * @param {Point} point
 * @param {Point} start
 * @param {Point} end
 */
function distanceToLine([x, y], [x0, y0], [x1, y1]) {
  const [across, down] = [x1 - x0, y1 - y0];
  const along = Math.min(1, Math.max(0, ((x - x0) * across + (y - y0) * down) / (across ** 2 + down ** 2 || 1)));
  return Math.hypot(x - x0 - along * across, y - y0 - along * down);
}

/** @param {Point[][]} rings */
function pathOf(rings) {
  return new Path2D(rings.map((ring) => `M${ring.join(" ")}Z`).join(""));
}

/**
 * How far a point lies outside a mark. Twin: `Footprint::distance` in src/tracking/footprint.rs.
 * @param {Mark} mark
 * @param {Point} point
 */
function distanceTo(mark, point) {
  const distances = mark.forms.flatMap((form) => {
    if ("ends" in form) return distanceToLine(point, ...form.ends) - form.radius;
    if (pen.isPointInPath(pathOf(form.rings), ...point, "evenodd")) return 0;
    return form.rings.flatMap((ring) => {
      return ring.map((corner, index) => distanceToLine(point, corner, item(ring, (index + 1) % ring.length)));
    });
  });
  return Math.max(
    0,
    distances.reduce((a, b) => Math.min(a, b)),
  );
}

/** @typedef {{ point: Point, mark: Mark, distance: number }} Choice A click, and the mark that is nearest to it. */

/**
 * Marks that lie on each other where the click fell are all right. Twin: `is_picked` in src/tracking/targets.rs.
 * @param {Mark} answer
 * @param {Choice} choice
 */
function isPicked(answer, choice) {
  return distanceTo(answer, choice.point) <= choice.distance + 1;
}

/**
 * Rings these marks, and nothing else.
 * @param {Mark[]} marks
 * @param {number} scale
 * @param {number} opacity
 */
function highlight(marks, scale, opacity) {
  pen.clearRect(0, 0, overlay.width, overlay.height);
  Object.assign(pen, { strokeStyle: study.ink, globalAlpha: opacity, lineCap: "round", lineJoin: "round" });
  for (const form of marks.flatMap((mark) => mark.forms)) {
    pen.lineWidth = 3 * scale;
    if ("rings" in form) {
      pen.stroke(pathOf(form.rings));
    } else if (String(form.ends[0]) === String(form.ends[1])) {
      pen.beginPath();
      pen.arc(...form.ends[0], form.radius + 3 * scale, 0, 2 * Math.PI);
      pen.stroke();
    } else {
      pen.lineWidth += 2 * form.radius;
      pen.stroke(pathOf([form.ends]));
    }
  }
}

/**
 * Calls `step` in each frame with the share of the time that has passed, the last time with 1.
 * @param {number} seconds
 * @param {(share: number) => void} step
 */
async function during(seconds, step) {
  const began = performance.now();
  for (let share = 0; share < 1; step(share)) {
    await new Promise(requestAnimationFrame);
    share = Math.min(1, (performance.now() - began) / 1000 / seconds);
  }
}

/**
 * @param {string} phase
 * @param {string} [instruction]
 */
function enter(phase, instruction = "") {
  document.body.dataset.phase = phase;
  const screen = phase === "welcome" || phase === "done" ? phase : "trial";
  for (const id of ["welcome", "trial", "done"]) element(id, HTMLElement).hidden = id !== screen;
  element("instruction", HTMLElement).textContent = instruction;
  // A pointer could be used to follow a target.
  overlay.style.cursor = phase === "picking" ? "crosshair" : phase === "playing" ? "none" : "";
}

/** @param {string} label */
async function waitForButton(label) {
  go.textContent = label;
  go.style.visibility = "";
  go.focus();
  await new Promise((resolve) => (go.onclick = resolve));
  go.style.visibility = "hidden";
}

/**
 * @param {Mark[]} answers
 * @param {number} scale
 * @returns {Promise<Choice>}
 */
function waitForChoice(answers, scale) {
  return new Promise((resolve) => {
    overlay.onclick = ({ clientX, clientY }) => {
      const { left, top, width } = overlay.getBoundingClientRect();
      /** @type {Point} */
      const point = [((clientX - left) * overlay.width) / width, ((clientY - top) * overlay.width) / width];
      const choices = answers.map((mark) => ({ point, mark, distance: distanceTo(mark, point) }));
      const nearest = choices.reduce((a, b) => (b.distance < a.distance ? b : a));
      if (nearest.distance < REACH * scale) resolve(nearest);
    };
  });
}

/**
 * Each target's error in pixels: 0 if it was picked, and otherwise its distance from the nearest click that is left.
 * @param {Mark[]} answers
 * @param {Choice[]} choices
 */
function errorsOf(answers, choices) {
  const unused = [...choices];
  const missed = answers.filter((answer) => {
    const right = unused.findIndex((choice) => isPicked(answer, choice));
    if (right >= 0) unused.splice(right, 1);
    return right < 0;
  });
  const errors = missed.map((answer) => Math.min(...unused.map((choice) => distanceTo(answer, choice.point))));
  return [...errors, ...Array(answers.length - missed.length).fill(0)];
}

/**
 * @param {Trial} trial
 * @param {number} number Counted from 1.
 * @param {number} participant
 */
async function run(trial, number, participant) {
  const { name, settings, seconds, scale, reel, answers, targets } = item(study.conditions, trial.condition);
  const followed = trial.targets.map((index) => item(targets[trial.company], index));
  const starts = followed.map((target) => target.start);
  const ends = followed.map((target) => item(answers, target.answer));
  const [marks, them] = followed.length > 1 ? [`${followed.length} marks`, "them"] : ["mark", "it"];
  const flipbook = new Flipbook(element("picture", HTMLCanvasElement), reel);
  Object.assign(overlay, { width: reel.width, height: reel.height });
  await flipbook.show(0);
  enter("ready", trial.isPractice ? "Practice. Press Start when you are ready." : "Press Start when you are ready.");
  await waitForButton("Start");
  saved.attempts += 1;
  store();

  enter("flashing", `Remember the flashing ${marks}`);
  await during(FLASH_SECONDS, (share) => highlight(starts, scale, Math.abs(Math.sin(share * FLASHES * Math.PI))));
  highlight([], scale, 1);
  enter("playing", `Follow ${them}`);
  await during(REST_SECONDS, () => undefined);
  await during(seconds, (share) => void flipbook.show(Math.round(share * flipbook.last)));
  await flipbook.show(flipbook.last);

  enter("picking", followed.length > 1 ? `Click the ${marks}` : "Click where it is now");
  const began = performance.now();
  /** @type {Choice[]} */
  const choices = [];
  while (choices.length < followed.length) {
    choices.push(await waitForChoice(answers, scale));
    highlight(
      choices.map((choice) => choice.mark),
      scale,
      0.6,
    );
  }
  const errors = errorsOf(ends, choices);
  const right = errors.filter((error) => error === 0).length;
  saved.results.push({
    participant,
    trial: number,
    practice: Number(trial.isPractice),
    condition: name,
    ...settings,
    target_kind: trial.company,
    targets: starts.map((mark) => mark.id).join("|"),
    picked: choices.map((choice) => choice.mark.id).join("|"),
    accuracy: right / errors.length,
    error: Number((errors.reduce((a, b) => a + b) / errors.length).toFixed(1)),
    response_time: Math.round(performance.now() - began),
    attempts: saved.attempts,
    frames_shown: flipbook.framesShown,
    frames: flipbook.last + 1,
  });
  saved.attempts = 0;
  store();

  if (!trial.isPractice) return;
  highlight(ends, scale, 1);
  const missed =
    followed.length > 1 ? `${right} of ${errors.length} were right. These were the marks.` : "No, it was this one.";
  enter("feedback", right === errors.length ? "Right." : missed);
  await waitForButton("Continue");
}

/** @param {number} participant */
async function takePart(participant) {
  saved.participant = participant;
  store();
  const schedule = item(study.schedules, (participant - 1) % study.schedules.length);
  const done = saved.results.filter((result) => result.participant === participant).length;
  for (const [index, trial] of [...schedule.entries()].slice(done)) {
    element("progress", HTMLElement).textContent = `${index + 1} of ${schedule.length}`;
    await run(trial, index + 1, participant);
  }
  enter("done");
}

/**
 * Text that a spreadsheet would run as a formula gets an apostrophe in front.
 * @param {string | number} value
 */
function csvField(value) {
  const isFormula = /^\s*[=+\-@＝＋－＠]|^[\t\r]/.test(String(value)) && !Number.isFinite(Number(value));
  const text = isFormula ? `'${value}` : String(value);
  return /[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

function saveResults() {
  const lines = [Object.keys(item(saved.results, 0)), ...saved.results.map((result) => Object.values(result))];
  download("study-results.csv", "text/csv", lines.map((line) => `${line.map(csvField).join(",")}\n`).join(""));
}

function welcome() {
  saved.participant = null;
  store();
  const latest = saved.results.reduce((most, result) => Math.max(most, Number(result.participant)), 0);
  element("participant", HTMLInputElement).valueAsNumber = latest + 1;
  element("saveEarlier", HTMLElement).hidden = latest === 0;
  const schedule = item(study.schedules, 0);
  const count = item(schedule, 0).targets.length;
  const [flash, them] = count > 1 ? [`${count} marks of a chart flash`, "them"] : ["a mark of a chart flashes", "it"];
  element("task", HTMLElement).textContent =
    `In each of ${schedule.length} trials, ${flash}, and the chart then changes. ` +
    `Follow ${them} with your eyes, and click ${them} when the chart has stopped.`;
  enter("welcome");
}

element("welcome", HTMLFormElement).onsubmit = (event) => {
  event.preventDefault();
  void takePart(element("participant", HTMLInputElement).valueAsNumber);
};
element("save", HTMLElement).onclick = saveResults;
element("saveEarlier", HTMLElement).onclick = saveResults;
element("again", HTMLElement).onclick = welcome;
if (saved.participant === null) welcome();
else void takePart(saved.participant);
