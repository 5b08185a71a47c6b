// Sets canonical text as mathematics. It knows letters from signs, and nothing of their meaning.

import { element } from "./dom.js";

const TOKEN = /"(?:[^"\\]|\\.)*"|[\p{L}\p{N}\p{M}_'′]+|[^]/gu;
/** Beyond this length a formula is set plainly, and can only be chosen as a whole. */
const MAX_TYPESET_LENGTH = 20_000;

/** @typedef {{ text: string, start: number }} Token Its start counts code points, as Parse does. */

/**
 * @param {string} text
 * @returns {Token[]}
 */
function tokenize(text) {
  let end = 0;
  return Array.from(text.matchAll(TOKEN), ([text]) => {
    const start = end;
    end += [...text].length;
    return { text, start };
  });
}

/** @param {Token} token */
function tokenElement({ text, start }) {
  const isName = /^\p{L}/u.test(text) && !/^[ΓΔ]$/.test(text);
  const set = element(isName ? "var" : "span", {}, text);
  if (text === "⊢") set.className = "turnstile";
  if (/^[fjp]/.test(text)) set.className = "overhang";
  set.dataset.at = String(start);
  return set;
}

/** @param {string} text */
export function math(text) {
  const content = text.length > MAX_TYPESET_LENGTH ? text : tokenize(text).map(tokenElement);
  return element("span", { className: "math", translate: false }, content);
}

/** @param {string} name Such as "∀L" or "ContrR". */
export function ruleName(name) {
  return element("span", { className: "math rule-name", translate: false }, name);
}

/**
 * A sequent in which each formula has an element of its own.
 * @param {string} text
 */
export function sequentLine(text) {
  // A line breaks before the turnstile or between formulas, and only then inside one.
  const [left, right] = [element("span"), element("span", { className: "goals" })];
  let side = left;
  /** @type {HTMLElement[]} */
  const formulas = [];
  /** @type {Token[]} */
  let pending = [];
  let [depth, leftCount] = [0, 0];
  /** @param {string} comma */
  const endFormula = (comma) => {
    if (pending.at(-1)?.text === " ") pending.pop();
    if (pending.length === 0) return;
    const plain = pending.map((token) => token.text).join("");
    const content = text.length > MAX_TYPESET_LENGTH ? plain : pending.map(tokenElement);
    const formula = element("span", { className: "formula" }, content);
    formulas.push(formula);
    side.append(element("span", { className: comma ? "listed more" : "listed" }, formula, comma));
    pending = [];
  };
  for (const token of tokenize(text)) {
    depth += Number(token.text === "(") - Number(token.text === ")");
    if (token.text === "⊢") {
      endFormula("");
      leftCount = formulas.length;
      side = right;
      side.append(tokenElement(token));
    } else if (token.text === "," && depth === 0) endFormula(",");
    else if (token.text === " " && pending.length === 0) side.append(" ");
    else pending.push(token);
  }
  endFormula("");
  const line = element("span", { className: "math sequent", translate: false }, leftCount > 0 && [left, " "], right);
  return { line, formulas, leftCount };
}
