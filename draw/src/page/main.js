// Ties the page together: which frame is shown, and the controls that change that.

import { Chart } from "./chart.js";
import { byId } from "./dom.js";
import { explain } from "./key.js";
import { Model } from "./model.js";
import { introduce, tellFrame, tellState, tellVertex } from "./panels.js";
import { Picture } from "./picture.js";

const model = new Model(JSON.parse(byId("data", HTMLScriptElement).text));
const { frames, findings } = model.data;
const scrub = byId("scrub", HTMLInputElement);
const level = byId("level", HTMLSelectElement);
const names = byId("names", HTMLInputElement);
const finder = byId("find", HTMLInputElement);
const picture = new Picture(model, choose);
const chart = new Chart(model, seek);

let index = 0;
/** @type {number | undefined} */
let chosen;
/** @type {number | undefined} */
let timer;
let linker = 0;

function show() {
  const state = model.stateAt(index);
  const overcharged = model.overcharged(state);
  const cuts = level.value === "overcharged" ? overcharged : model.cuts(state, Number(level.value));
  picture.draw({ state, before: index ? model.stateAt(index - 1) : state, cuts, chosen, showsNames: names.checked });
  chart.point(index);
  tellFrame(model, index);
  tellState(model, state, overcharged);
  tellVertex(model, state, chosen);
  scrub.valueAsNumber = index;
}

/** @param {number} target */
function seek(target) {
  index = Math.min(Math.max(target, 0), model.last);
  show();
  // The address names the frame, once it rests: browsers limit how often it may change.
  clearTimeout(linker);
  linker = window.setTimeout(() => history.replaceState(null, "", `#line=${frames[index].lines[0]}`), 300);
}

/** @param {number | undefined} v */
function choose(v) {
  chosen = v;
  finder.value = v === undefined ? "" : model.names[v];
  show();
}

/**
 * Goes to the nearest frame in a direction that passes a test, if there is one.
 * @type {(direction: number, passes: (target: number) => boolean) => void}
 */
function skip(direction, passes) {
  let target = index + direction;
  while (frames[target] && !passes(target)) target += direction;
  if (frames[target]) seek(target);
}

const isMove = (/** @type {number} */ target) => frames[target].kind === "move";
const endsEpoch = (/** @type {number} */ target) => frames[target + 1]?.epoch !== frames[target].epoch;
const hasFinding = (/** @type {number} */ target) => findings.some(({ line }) => model.frameOf(line) === target);

/** Plays or pauses. A long trace plays in about a minute, by leaving frames out. */
function play() {
  const isStarting = timer === undefined;
  const pause = Math.min(Math.max(60000 / frames.length, 100), 700);
  const advance = () => {
    seek(index + Math.ceil(frames.length / 600));
    if (index === model.last) play();
  };
  clearInterval(timer);
  if (isStarting && index === model.last) seek(0);
  timer = isStarting ? window.setInterval(advance, pause) : undefined;
  byId("play", Element).textContent = isStarting ? "Pause" : "Play";
}

/** @param {number} by */
function shiftLevel(by) {
  level.selectedIndex = Math.min(Math.max(level.selectedIndex + by, 0), level.length - 1);
  show();
}

/** @type {[button: string, key: string, action: (isShifted: boolean) => void][]} */
const ACTIONS = [
  ["first", "home", () => seek(0)],
  ["back", "arrowleft", (isShifted) => skip(-1, isShifted ? endsEpoch : () => true)],
  ["play", " ", play],
  ["next", "arrowright", (isShifted) => skip(1, isShifted ? endsEpoch : () => true)],
  ["last", "end", () => seek(model.last)],
  ["next-move", "m", (isShifted) => skip(isShifted ? -1 : 1, isMove)],
  ["", "f", (isShifted) => skip(isShifted ? -1 : 1, hasFinding)],
  ["", "[", () => shiftLevel(-1)],
  ["", "]", () => shiftLevel(1)],
  ["zoom-in", "+", () => picture.magnify(1.5)],
  ["", "=", () => picture.magnify(1.5)],
  ["zoom-out", "-", () => picture.magnify(1 / 1.5)],
  ["zoom-fit", "0", () => picture.magnify(0)],
  ["", "escape", () => choose(undefined)],
];

/** @param {KeyboardEvent} event */
function press(event) {
  // Space belongs to a control that has the focus, and all keys to the search box.
  const isTaken = event.target === finder || (event.key === " " && event.target !== document.body && event.target !== scrub);
  const action = ACTIONS.find(([, key]) => key === event.key.toLowerCase())?.[2];
  if (!action || isTaken || event.ctrlKey || event.metaKey || event.altKey) return;
  event.preventDefault();
  action(event.shiftKey);
}

/** @param {string} address */
function followLink(address) {
  const line = /#line=(\d+)$/.exec(address)?.[1];
  if (line) seek(model.frameOf(Number(line)));
  return Boolean(line);
}

introduce(model);
explain(model.data);
scrub.max = `${model.last}`;
byId("next-move", HTMLButtonElement).disabled = !frames.some((_, target) => isMove(target));
for (const [button, , action] of ACTIONS) {
  if (button) byId(button, HTMLButtonElement).addEventListener("click", (event) => action(event.shiftKey));
}
document.addEventListener("keydown", press);
scrub.addEventListener("input", () => seek(scrub.valueAsNumber));
level.addEventListener("change", show);
names.addEventListener("change", show);
finder.addEventListener("input", () => {
  const v = model.names.indexOf(finder.value);
  chosen = v < 0 ? undefined : v;
  show();
});
byId("findings", HTMLElement).addEventListener("click", ({ target }) => {
  if (target instanceof HTMLAnchorElement) followLink(target.href);
});
window.addEventListener("hashchange", () => followLink(location.hash));
// The page opens on what matters most: the frame that was linked, the first finding, or the end.
if (!followLink(location.hash)) seek(findings.length ? model.frameOf(findings[0].line) : model.last);
