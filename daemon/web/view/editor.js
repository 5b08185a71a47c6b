// Typing a sequent, with its reading or its error shown live.

/** @import * as api from "../api.js" */
import { glance } from "../proof/lights.js";
import { openSequent } from "../proof/work.js";
import { call, Latest, Refusal } from "../server.js";
import { complain, showsLights, state, watchFor } from "../state.js";
import { byId, element, fill, typed, useArrowKeys } from "./dom.js";
import { sequentLine } from "./typeset.js";

/** The pause in typing after which the text is read. */
const PAUSE_MS = 80;
const EXCERPT_CHARACTERS = 40;

const [input, reading, palette] = [typed("text", HTMLTextAreaElement), byId("reading"), byId("symbols")];
const latest = new Latest();

/** @param {string} text */
export function edit(text) {
  input.value = text;
  void read();
}

/**
 * The text around an error, with the error marked.
 * @param {string} text
 * @param {api.SpanJson} span
 */
function excerpt(text, { start = 0, end = 0 }) {
  const characters = [...text];
  const [from, to] = [Math.max(0, start - EXCERPT_CHARACTERS), Math.min(end, start + EXCERPT_CHARACTERS)];
  const [before, wrong, after] = [
    [from, start],
    [start, to],
    [to, to + EXCERPT_CHARACTERS],
  ].map(([a, b]) => characters.slice(a, b).join(""));
  return element("code", {}, from > 0 && "…", before, element("mark", {}, wrong || " "), after);
}

/**
 * @param {string} text
 * @param {unknown} error
 */
function showError(text, error) {
  if (!(error instanceof Refusal)) return complain(error);
  input.ariaInvalid = "true";
  fill(reading, error.span && excerpt(text, error.span), element("p", { className: "error" }, error.message));
}

async function read() {
  const [text, signal] = [input.value, latest.next()];
  input.ariaInvalid = "false";
  if (!text.trim()) return fill(reading);
  await new Promise((resolve) => setTimeout(resolve, PAUSE_MS));
  try {
    const readOptions = { tightDots: state.settings.tightDots };
    const { sequent = "", notes = [] } = await call("Parse", { text, readOptions }, signal);
    const light = element("span", {
      className: "light",
      role: "img",
      ariaLabel: "not checked",
      hidden: !showsLights(),
    });
    const shown = element("div", { className: "read-as" }, light, sequentLine(sequent).line);
    Object.assign(shown.dataset, { light: "pending", verdict: "unknown" });
    fill(
      reading,
      shown,
      notes.map(({ message }) => element("p", { className: "note" }, message)),
    );
    if (!showsLights()) return;
    shown.dataset.light = shown.dataset.verdict = light.ariaLabel = light.title = await glance(sequent, signal);
  } catch (error) {
    showError(text, error);
  }
}

/** @param {Event} event */
function start(event) {
  event.preventDefault();
  const text = input.value;
  if (text.trim()) openSequent(text, latest.next()).catch((error) => showError(text, error));
}

input.oninput = read;
input.addEventListener("keydown", (event) => {
  if (event.key === "Enter" && !event.shiftKey && !event.isComposing) start(event);
});
byId("entry").onsubmit = start;

useArrowKeys(palette);
palette.addEventListener("click", ({ target }) => {
  if (!(target instanceof HTMLButtonElement)) return;
  input.setRangeText(target.value, input.selectionStart, input.selectionEnd, "end");
  input.focus();
  void read();
});

watchFor(
  () => [state.screen, state.settings, state.info],
  () => {
    const isShown = state.screen === "editor";
    byId("editor").hidden = !isShown;
    if (isShown) return void read();
    latest.next();
    fill(reading);
  },
);

watchFor(
  () => [state.screen],
  () => {
    if (state.screen === "editor" && matchMedia("(pointer: fine)").matches) input.focus({ preventScroll: true });
  },
);
