// Hints, one level at a time, and finishing a branch.

/** @import * as api from "../api.js" */
import { call } from "../server.js";
import { state, tell, update } from "../state.js";
import { learn } from "./lights.js";
import { applyStep } from "./move.js";
import { Tree } from "./tree.js";
import { commit, whileWaiting } from "./work.js";

/** @type {api.GradeJson[]} */
const GRADES = ["GRADE_FORMULA", "GRADE_RULE", "GRADE_TERM", "GRADE_STEP"];

/**
 * What earlier hints sent along with their premises. It keeps later hints on the same proof.
 * @type {Map<string, string | undefined>}
 */
const plans = new Map();

/** Whether the hint on show is a whole step. */
export function hintIsComplete() {
  return state.hint?.level === GRADES.length - 1 && Boolean(state.hint.answer.step);
}

/** Gives away a little more. After the whole step, that is to take it. */
export function nextHint() {
  const { hint, tree, selected } = state;
  if (hint?.answer.step && hintIsComplete()) return applyStep(hint.answer.step);
  const text = tree.nodes[selected].sequent;
  void whileWaiting(async (signal) => {
    for (let level = hint?.answer.step ? hint.level + 1 : 0; ; level++) {
      const answer = await call("Hint", { text, plan: plans.get(text), grade: GRADES[level] }, signal);
      for (const { sequent = "", plan } of answer.premises ?? []) plans.set(sequent, plan);
      const addsNothing = answer.step && JSON.stringify(answer.step) === JSON.stringify(hint?.answer.step);
      if (addsNothing && level < GRADES.length - 1) continue;
      learn(answer);
      return update({ hint: { level, answer }, move: {} });
    }
  });
}

export function finishBranch() {
  const { tree, selected } = state;
  void whileWaiting(async (signal) => {
    const answer = await call("Prove", { text: tree.nodes[selected].sequent }, signal);
    learn(answer);
    if (answer.verdict === "VERDICT_INVALID") return tell("This sequent has a countermodel, so it has no proof.");
    if (!answer.proof) return tell(["No proof was found.", ...(answer.notes ?? [])].join(" "));
    const grown = tree.graft(selected, Tree.fromProof(answer.proof).nodes);
    commit(grown, grown.nextGoal(selected));
  });
}
