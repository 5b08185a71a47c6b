// The proof that is being worked on, with its history.

import { call, Latest } from "../server.js";
import { complain, state, tell, update } from "../state.js";
import { loadWork, storeWork } from "../storage.js";
import { glance } from "./lights.js";
import { isPropositional } from "./parts.js";
import { Tree } from "./tree.js";

const MAX_HISTORY = 500;
const request = new Latest();

/**
 * Runs a request about the selected sequent. Any other action of the student cancels it.
 * @param {(signal: AbortSignal) => Promise<void>} task
 */
export async function whileWaiting(task) {
  const signal = request.next();
  update({ waiting: true });
  await task(signal).catch(complain);
  if (!signal.aborted) update({ waiting: false });
}

/** @param {Partial<typeof state>} change */
export function interrupt(change) {
  request.next();
  update({ waiting: false, ...change });
}

/** @param {number} selected */
export function select(selected) {
  if (selected === state.selected) return;
  const { rule } = state.move;
  interrupt({ selected, hint: undefined, move: rule && !state.move.asksForTerm ? { rule } : {} });
}

/**
 * Shows the work on a sequent: what there is from earlier, or the given `tree` on top of that.
 * @param {string} text
 * @param {AbortSignal} [signal]
 * @param {Tree} [tree]
 */
export async function openSequent(text, signal, tree) {
  const parse = await call("Parse", { text, readOptions: { tightDots: state.settings.tightDots } }, signal);
  const sequent = parse.sequent ?? "";
  await glance(sequent, signal);
  if (sequent !== state.tree.root) {
    const earlier = earlierWork(sequent);
    show(earlier, earlier.nextGoal(0));
    update({ past: [], future: [], propositional: isPropositional(parse) });
    const notes = parse.notes?.map(({ message }) => message).join(" ");
    if (notes) tell(notes);
  }
  if (tree) commit(tree, tree.nextGoal(0));
  update({ screen: "proof" });
}

/** @param {string} sequent */
function earlierWork(sequent) {
  try {
    const work = loadWork().find((work) => work.sequent === sequent);
    return work ? Tree.fromProof(work.proof) : Tree.goal(sequent);
  } catch {
    // What is stored is damaged.
    return Tree.goal(sequent);
  }
}

/**
 * @param {Tree} tree
 * @param {number} selected
 */
function show(tree, selected) {
  interrupt({ tree, selected, move: {}, hint: undefined, notice: undefined });
}

/**
 * @param {Tree} tree
 * @param {number} selected
 */
function change(tree, selected) {
  show(tree, selected);
  if (!storeWork({ sequent: tree.root, isComplete: tree.proved[0], proof: tree.toProof() })) {
    complain("This browser does not keep the proof. Save it to a file before you leave.");
  }
}

/**
 * @param {Tree} tree
 * @param {number} selected
 */
export function commit(tree, selected) {
  update({ past: [...state.past.slice(-MAX_HISTORY), state.tree], future: [] });
  change(tree, selected);
}

/** @param {number} index */
export function takeBack(index) {
  if (state.tree.nodes[index].rule) commit(state.tree.prune(index), index);
}

/** Beyond the history, as after a reload, undoing takes back the last step of the tree. */
export function undo() {
  const { tree, past, future } = state;
  if (!canUndo()) return;
  const earlier = past.at(-1) ?? tree.prune(tree.nodes.findLastIndex(({ rule }) => rule));
  update({ past: past.slice(0, -1), future: [...future, tree] });
  travel(earlier);
}

export function canUndo() {
  return state.past.length > 0 || Boolean(state.tree.nodes.at(0)?.rule);
}

export function redo() {
  const later = state.future.at(-1);
  if (!later) return;
  update({ past: [...state.past, state.tree], future: state.future.slice(0, -1) });
  travel(later);
}

/** @param {Tree} tree */
function travel(tree) {
  const firstChange = tree.nodes.findIndex((node, index) => node !== state.tree.nodes[index]);
  change(tree, tree.nextGoal(firstChange));
}
