// Finding things in an answer of Parse. Its JSON leaves out every zero.

/** @import * as api from "../api.js" */
import { call } from "../server.js";

const CONNECTIVES = ["NOT", "AND", "OR", "IMPLIES", "IFF", "FORALL", "EXISTS"].map((kind) => `PART_KIND_${kind}`);
const FIRST_ORDER = ["FORALL", "EXISTS", "APPLICATION"].map((kind) => `PART_KIND_${kind}`);

/** @type {Map<string, Promise<api.ParseResponseJson>>} */
const parses = new Map();

/** @param {string} text */
export function parsed(text) {
  const parse = parses.get(text) ?? call("Parse", { text });
  parses.set(text, parse);
  parse.catch(() => parses.delete(text));
  return parse;
}

/** @param {api.ParseResponseJson} parse */
export function isPropositional({ parts = [] }) {
  return !parts.some(({ kind = "" }) => FIRST_ORDER.includes(kind));
}

/**
 * @param {api.SpanJson | undefined} span
 * @param {number} position
 */
export function covers(span, position) {
  return (span?.start ?? 0) <= position && position < (span?.end ?? 0);
}

/**
 * The part whose connective, quantifier or name stands at `position`.
 * @param {api.ParseResponseJson} parse
 * @param {number} position
 */
export function partAt({ parts = [] }, position) {
  return parts.find(({ operator }) => covers(operator, position));
}

/**
 * The way down to the connective at `position`. Anything else there stands for the whole formula.
 * @param {api.ParseResponseJson} parse
 * @param {number} position
 */
export function pathTo(parse, position) {
  let part = partAt(parse, position);
  if (!CONNECTIVES.includes(part?.kind ?? "")) return [];
  const path = [];
  for (; part?.parent !== undefined; part = parse.parts?.[part.parent]) path.push(part.operand ?? 0);
  return path.reverse();
}

/**
 * The terms that an equation can replace by a rule for `side`.
 * @param {api.ParseResponseJson} parse
 * @param {number} equation Its index among the formulas.
 * @param {api.SideJson | undefined} side
 */
export function replaceable({ parts = [], formulas = [] }, equation, side) {
  const { replacesTermId } = formulas[equation];
  return parts.filter(
    ({ termId = -1, formula = 0 }) =>
      termId === replacesTermId && formula !== equation && formulas[formula].place?.side === side,
  );
}
