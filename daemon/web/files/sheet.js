// Sheets: one sequent a line, with comments and optional names.

/** @import { Exercise } from "../state.js" */

const COMMENT_LINE = /^(#|%|\/\/)/;
const QUOTED_OR_COMMENT = /"(?:[^"\\]|\\.)*"|\s#.*/g;
const NAME = /^([\p{L}\p{N}][\p{L}\p{N} ._+/()'’-]*)(?<! ):(?![|.:=])(.*)/u;
const NUMBER = /^\(?(\d[\w.]*|(?<!\()[a-z](?=\)))[.)]\s(.*)/;
/** `forall x: …` and `Ax: …` have a colon too. */
const QUANTIFIER_WORD = /(^|[ (-])(forall|exists?|all|some|every|each|ex|is)[ (]\p{L}/iu;
const QUANTIFIER_LETTER = /[AE][u-z]$/;

/**
 * @param {string} text
 * @returns {Exercise[]}
 */
export function sheetRows(text) {
  return text.split("\n").flatMap((whole, index) => {
    const line = whole.trim().replace(QUOTED_OR_COMMENT, (found) => (found.startsWith('"') ? found : ""));
    if (!line || COMMENT_LINE.test(line)) return [];
    const named = NAME.exec(line);
    const isName = named && !QUANTIFIER_WORD.test(named[1]) && !QUANTIFIER_LETTER.test(named[1]);
    const [, name = `Line ${index + 1}`, sequent = line] = (isName ? named : NUMBER.exec(line)) ?? [];
    return [{ name, text: sequent.trim(), fault: sequent.trim() ? undefined : "This line has no sequent." }];
  });
}
