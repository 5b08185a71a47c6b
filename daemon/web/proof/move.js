// Gathers the choices of one step, in whichever order the student makes them. The daemon judges it.

/** @import * as api from "../api.js" */
import { call } from "../server.js";
import { complain, showsLights, state, update } from "../state.js";
import { learn, QUICK_VERDICT_MS } from "./lights.js";
import { covers, parsed, pathTo, replaceable } from "./parts.js";
import { commit, interrupt, select, whileWaiting } from "./work.js";

/**
 * @typedef {object} Move
 * @property {api.RuleInfoJson} [rule]
 * @property {api.ParseResponseJson} [parse] Of the selected sequent.
 * @property {number} [formula] An index into the formulas of the parse.
 * @property {number} [position] Where in the sequent the student pointed.
 * @property {boolean} [formulaCameFirst] After a mistake, the first choice stays.
 * @property {number} [equation] An index into the formulas of the parse.
 * @property {number[]} [occurrences] Those marked so far, where there is a choice.
 * @property {boolean} [asksForTerm]
 * @property {api.MistakeJson} [mistake]
 */

/**
 * @param {api.RuleInfoJson | undefined} rule
 * @param {api.RuleInputJson} input
 */
export function needs(rule, input) {
  return rule?.inputs?.includes(input) ?? false;
}

export function cancelMove() {
  interrupt({ move: {} });
}

/** @param {api.RuleInfoJson} rule */
export function chooseRule(rule) {
  const { formula, position, formulaCameFirst, equation } = state.move;
  const keepsFormula = formulaCameFirst && equation === undefined;
  void proceed(keepsFormula ? { rule, formula, position, formulaCameFirst } : { rule });
}

/**
 * @param {number} index The sequent.
 * @param {number} formula
 * @param {number} [position]
 */
export function chooseFormula(index, formula, position = -1) {
  select(index);
  const { rule, equation, occurrences } = state.move;
  const marked = formula === state.move.formula ? occurrences : undefined;
  void proceed({ rule, formula, position, equation, occurrences: marked, formulaCameFirst: !rule });
}

/** @param {string} term */
export function chooseTerm(term) {
  submit(state.move, { term });
}

/** @param {number} occurrence */
export function toggleOccurrence(occurrence) {
  update({ move: { ...state.move, occurrences: toggled(state.move.occurrences, occurrence) } });
}

/** @param {number[]} [occurrences] All, if left out. */
export function substitute(occurrences) {
  submit(state.move, { occurrences });
}

/**
 * The terms that the equation of `move` can replace: in its formula, once that is chosen.
 * @param {Move} move
 */
export function candidates({ parse, equation, rule, formula }) {
  const all = parse && equation !== undefined ? replaceable(parse, equation, rule?.side) : [];
  return all.filter((part) => formula === undefined || formula === (part.formula ?? 0));
}

/**
 * @param {number[] | undefined} list
 * @param {number} item
 */
function toggled(list = [], item) {
  return list.includes(item) ? list.filter((other) => other !== item) : [...list, item].sort((a, b) => a - b);
}

/**
 * Asks for the next choice, or submits the step if none is missing.
 * @param {Move} choices
 */
async function proceed(choices) {
  interrupt({ move: choices });
  const parse = await parsed(state.tree.nodes[state.selected].sequent).catch(complain);
  if (!parse || state.move !== choices) return;
  const move = { ...choices, parse };
  const { rule, formula, position = -1 } = move;
  if (rule && !needs(rule, "RULE_INPUT_FORMULA")) return update({ move: { rule, parse, asksForTerm: true } });
  if (!rule || formula === undefined) return update({ move });
  if (needs(rule, "RULE_INPUT_EQUATION")) return proceedWithEquation(move, formula);

  // Where the rule does not fit, the student should hear so before thinking of a term.
  const fits = parse.formulas?.[formula].rules?.includes(rule.name ?? "") && pathTo(parse, position).length === 0;
  const takesTerm = needs(rule, "RULE_INPUT_GROUND_TERM") || needs(rule, "RULE_INPUT_FRESH_CONSTANT");
  if (fits && takesTerm) update({ move: { ...move, asksForTerm: true } });
  else submit(move);
}

/**
 * @param {Move} move
 * @param {number} formula
 */
function proceedWithEquation(move, formula) {
  const { rule, parse, equation, position = -1 } = move;
  const formulas = parse?.formulas ?? [];
  if (equation === undefined) {
    const chosen = { rule, parse, equation: formula };
    if (candidates(chosen).length > 0) return update({ move: chosen });
    // It replaces nothing, and any target makes the daemon say why.
    const target = formulas.find(({ place }, at) => at !== formula && place?.side === rule?.side);
    return submit({ rule, parse }, { other: formulas[formula].place, formula: target?.place });
  }
  const terms = candidates(move);
  if (terms.length < 2) return submit(move);
  const pointedAt = terms.findIndex(({ span }) => covers(span, position));
  const occurrences = pointedAt < 0 ? (move.occurrences ?? []) : toggled(move.occurrences, pointedAt);
  update({ move: { ...move, occurrences } });
}

/**
 * @param {Move} move
 * @param {api.StepJson} [more]
 */
function submit(move, more) {
  const { rule, parse = {}, formula = -1, equation = -1, position = -1 } = move;
  const places = { formula: parse.formulas?.[formula]?.place, other: parse.formulas?.[equation]?.place };
  update({ move });
  applyStep({ rule: rule?.name, ...places, path: pathTo(parse, position), ...more });
}

/** @param {api.StepJson} step For the selected sequent. */
export function applyStep(step) {
  const { tree, selected } = state;
  const text = tree.nodes[selected].sequent;
  void whileWaiting(async (signal) => {
    const request = { text, step, returnMistake: true, noVerdicts: !showsLights(), timeoutMs: QUICK_VERDICT_MS };
    const { mistake, premises = [], warning, step: applied } = await call("Apply", request, signal);
    if (mistake) return update({ move: { ...whatStays(state.move), mistake } });
    premises.forEach(learn);
    const goals = premises.map(({ sequent = "", verdict }) => {
      return { sequent, arity: 0, warning: verdict === "VERDICT_INVALID" ? warning : undefined };
    });
    const grown = tree.graft(selected, [{ ...applied, sequent: text, arity: goals.length }, ...goals]);
    const spoilt = goals.findIndex((goal) => goal.warning);
    commit(grown, spoilt < 0 ? grown.nextGoal(selected) : selected + 1 + spoilt);
  });
}

/**
 * @param {Move} move One that was refused.
 * @returns {Move}
 */
function whatStays(move) {
  const { rule, parse, equation, asksForTerm, formulaCameFirst } = move;
  if (asksForTerm) return move;
  return formulaCameFirst ? { ...move, rule: undefined } : { rule, parse, equation };
}
