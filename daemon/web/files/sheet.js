// Sheets: one sequent a line, with comments and optional names.

/** @import { Exercise } from "../state.js" */

const COMMENT_LINE = /^(#|%|\/\/)/;
const QUOTED_OR_COMMENT = /"(?:[^"\\]|\\.)*"|\s#.*/g;
const NAME = /^([\p{L}\p{N}][\p{L}\p{N} ._+/()'’-]*)(?<! ):(?![|.:=])(.*)/u;
/** `3.`, `Q1.`, `b)` and `Exercise 3.`, but not the `Ax.` that binds `x`. */
const LABEL = /^((?:\p{L}+ )?\d[\w.]*|[\p{L}\p{N}]+(?<![AE][u-z]))[.)]\s(.*)/u;
/** `(3)`, `(ii)` and `(a)`, but not the `(x)` that binds `x`. */
const BRACKETED_LABEL = /^\((\d[\w.]*|[ivx]{2,}|[a-o](?=\)\s+(?!v )[\p{L}([¬~∀∃⊢\\$]))\)\s(.*)/u;
const BULLET = /^[*•]\s+/;
/** `forall x: …` and `Ax: …` have a colon too. */
const QUANTIFIER_WORD = /(^|[ (-])(forall|exists?|all|some|every|each|ex|is)[ (]\p{L}/iu;
const QUANTIFIER_LETTER = /[AE][u-z]$/;

/**
 * @param {string} text
 * @returns {Exercise[]}
 */
export function sheetRows(text) {
  return text.split("\n").flatMap((whole, index) => {
    const line = whole
      .trim()
      .replace(BULLET, "")
      .replace(QUOTED_OR_COMMENT, (found) => (found.startsWith('"') ? found : ""));
    if (!line || COMMENT_LINE.test(line)) return [];
    if (line.startsWith("- ")) {
      const fault = "This dash could be a bullet or a negation: remove it, or write ~.";
      return [{ name: `Line ${index + 1}`, text: line, fault }];
    }
    const named = NAME.exec(line);
    const isName = named && !QUANTIFIER_WORD.test(named[1]) && !QUANTIFIER_LETTER.test(named[1]);
    const [, name = `Line ${index + 1}`, sequent = line] =
      (isName ? named : (LABEL.exec(line) ?? BRACKETED_LABEL.exec(line))) ?? [];
    return [{ name, text: sequent.trim(), fault: sequent.trim() ? undefined : "This line has no sequent." }];
  });
}
