// The slider and the play button. Each move tells the other scripts the new moment.

/** @type {Playback} */
const playback = JSON.parse(document.getElementById("playback-data")?.textContent ?? "");
const slider = /** @type {HTMLInputElement} */ (document.getElementById("slider"));
const button = /** @type {HTMLButtonElement} */ (document.getElementById("play"));

/** Each phase plays in about this time, however many frames it has. */
const PHASE_MS = 12_000;
const SLOWEST_MS = { removals: 600, cascade: 1800 };
const QUICKEST_MS = 60;

/** @param {Phase | null} phase @param {boolean} inCascade @returns {Moment[]} */
function momentsOf(phase, inCascade) {
  return (phase?.frames ?? []).map(([number, frame], at, frames) => {
    return { inCascade, number, before: at > 0 ? frames[at - 1][0] : -1, frame };
  });
}

const removals = momentsOf(playback.removals, false);
const cascade = momentsOf(playback.cascade, true);
const moments = [...removals, ...cascade];
let timer = 0;

/** @param {string} id @param {string} text */
function write(id, text) {
  document.getElementById(id)?.replaceChildren(text);
}

function show() {
  const moment = moments[slider.valueAsNumber];
  const cluster = moment.inCascade ? "largest piece" : "largest cluster";
  write("readout-label", playback.measure ?? cluster);
  write("largest", moment.frame.largest.toLocaleString("en"));
  write("story", moment.frame.text);
  slider.setAttribute("aria-valuetext", moment.frame.text);
  document.dispatchEvent(new CustomEvent("moment", { detail: moment }));
}

function pause() {
  clearTimeout(timer);
  timer = 0;
  button.textContent = "Play";
}

/** Shows the frame at `position`, and goes on from it. @param {number} position */
function playFrom(position) {
  slider.valueAsNumber = position;
  show();
  if (position === moments.length - 1) return pause();
  const { inCascade } = moments[position];
  const phase = inCascade ? cascade : removals;
  const end = inCascade ? moments.length - 1 : removals.length - 1;
  const even = Math.min(PHASE_MS / phase.length, SLOWEST_MS[inCascade ? "cascade" : "removals"]);
  const stride = Math.ceil(QUICKEST_MS / even);
  // The reader needs a moment where one phase gives way to the other.
  const atBorder = position === end || position === removals.length;
  const next = position === end ? end + 1 : Math.min(position + stride, end);
  button.textContent = "Pause";
  timer = setTimeout(playFrom, atBorder ? SLOWEST_MS.cascade : even * stride, next);
}

slider.max = String(moments.length - 1);
slider.addEventListener("input", () => {
  pause();
  show();
});
button.addEventListener("click", () => {
  if (timer) pause();
  else playFrom((slider.valueAsNumber + 1) % moments.length);
});
// By then every module is listening.
document.addEventListener("DOMContentLoaded", show);
