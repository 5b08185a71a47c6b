// On red: the countermodel as a picture, and why each formula has its value there.

/** @import * as api from "../api.js" */
import { svgAddress } from "../files/save.js";
import { findings, lightOf } from "../proof/lights.js";
import { call, Latest, Refusal } from "../server.js";
import { complain, state, watchFor } from "../state.js";
import { byId, element, fill, setText, typed } from "./dom.js";
import { offerGame } from "./game.js";
import { math } from "./typeset.js";

const NOT_GIVEN = "There is one, but it is yours to find: make the left side true and the right side false.";

const showing = new Latest();
const structureText = typed("structure-text", HTMLInputElement);

function shownSequent() {
  const isRed = state.screen === "proof" && lightOf(state.selected) === "invalid";
  return isRed ? state.tree.nodes[state.selected].sequent : "";
}

/** @param {api.FormulaValueJson} value */
function explanation({ formula = "", holds = false, place, reasons = [] }) {
  const isWanted = holds === (place?.side === "SIDE_LEFT");
  const badge = element("span", { className: isWanted ? "value" : "value unwanted" }, String(holds));
  const lines = reasons.map(({ depth = 0, text }) => {
    const line = element("li", {}, text);
    line.style.setProperty("--depth", String(depth));
    return line;
  });
  return element("details", {}, element("summary", {}, badge, math(formula)), element("ul", {}, lines));
}

/**
 * @param {api.ExplainRequestJson & { text: string }} request
 * @param {AbortSignal} signal
 */
async function showFinite(request, signal) {
  const answer = await call("Explain", request, signal);
  const { structure = {}, refutes } = answer;
  setText(byId("model-title"), refutes ? `A countermodel of size ${structure.size}` : "Not a countermodel");
  setText(byId("model-summary"), answer.summary ?? "");
  fill(byId("model-values"), answer.formulas?.map(explanation));
  structureText.value = answer.structureText ?? "";
  byId("game").hidden = false;
  offerGame(request.text, structure);
  const { content = "" } = await call("Render", { format: "RENDER_FORMAT_SVG", countermodel: structure }, signal);
  const picture = element("img", { src: svgAddress(content), alt: structureText.value });
  picture.addEventListener("load", () => picture.style.setProperty("--drawn-width", `${picture.naturalWidth}`));
  fill(byId("model-picture"), picture);
}

/** @param {api.InfiniteCountermodelJson} model */
function showInfinite({ domain, definitions = [] }) {
  setText(byId("model-title"), "An infinite countermodel");
  const lines = definitions.map(({ text }) => element("li", {}, text));
  fill(
    byId("model-picture"),
    element("ul", { className: "math" }, element("li", {}, `The elements are ${domain}.`), lines),
  );
}

byId("structure-form").onsubmit = async (event) => {
  event.preventDefault();
  setText(byId("structure-error"), "");
  await showFinite({ text: shownSequent(), structureText: structureText.value }, showing.next()).catch((error) => {
    if (error instanceof Refusal) setText(byId("structure-error"), error.message);
    else complain(error);
  });
};

watchFor(
  () => [shownSequent()],
  () => {
    const [text, signal] = [shownSequent(), showing.next()];
    const { countermodel, infiniteCountermodel } = findings.get(text) ?? {};
    byId("countermodel").hidden = !text;
    byId("why").hidden = Boolean(infiniteCountermodel);
    byId("game").hidden = !countermodel;
    structureText.value = "";
    for (const id of ["model-picture", "model-summary", "model-values", "structure-error"]) fill(byId(id));
    offerGame(text, undefined);
    setText(byId("model-title"), "A countermodel");
    if (countermodel) showFinite({ text, structure: countermodel }, signal).catch(complain);
    else if (infiniteCountermodel) showInfinite(infiniteCountermodel);
    else fill(byId("model-picture"), element("p", {}, NOT_GIVEN));
  },
);
