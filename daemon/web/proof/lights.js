// The verdicts of the sequents in the tree. Those that are missing are asked for, a few at a time.

/** @import * as api from "../api.js" */
import { call } from "../server.js";
import { showsLights, state, update, watch, watchFor } from "../state.js";

/** Browsers allow six connections to a host, and the student's next step needs one. */
const MAX_CHECKS = 3;
/** Neither a step nor a new proof waits for a hard verdict, which can follow later. */
export const QUICK_VERDICT_MS = 400;
const LONGEST_CHECK_MS = 30_000;

/** @typedef {Pick<api.CheckResponseJson, "verdict" | "countermodel" | "infiniteCountermodel" | "notes">} Finding */
/** @typedef {"valid" | "invalid" | "unknown" | "pending" | "off"} Light */

/** @type {Map<string, Finding>} */
export const findings = new Map();
/** @type {Map<string, AbortController>} */
const running = new Map();

/**
 * @param {api.VerdictJson | undefined} verdict
 * @returns {"valid" | "invalid" | "unknown"}
 */
export function colour(verdict) {
  if (verdict === "VERDICT_VALID") return "valid";
  return verdict === "VERDICT_INVALID" ? "invalid" : "unknown";
}

/**
 * @param {number} index
 * @returns {Light}
 */
export function lightOf(index) {
  if (state.tree.proved[index]) return "valid";
  if (!showsLights()) return "off";
  const finding = findings.get(state.tree.nodes[index].sequent);
  return finding ? colour(finding.verdict) : "pending";
}

/**
 * Keeps a verdict that came with another answer.
 * @param {Finding & { sequent?: string }} finding
 */
export function learn(finding) {
  if (finding.sequent && colour(finding.verdict) !== "unknown") findings.set(finding.sequent, finding);
}

/**
 * The verdict if it is easy to get, so that a sequent can appear with its light on.
 * @param {string} text
 * @param {AbortSignal} [signal]
 */
export async function glance(text, signal) {
  if (showsLights() && !findings.has(text)) {
    // The full check that follows reports any error.
    await call("Check", { text, timeoutMs: QUICK_VERDICT_MS }, signal).then(learn, () => signal?.throwIfAborted());
  }
  return colour(findings.get(text)?.verdict);
}

/** @param {string} sequent */
export function checkLonger(sequent) {
  findings.delete(sequent);
  void check(sequent, Math.min(state.info.maxTimeoutMs ?? 0, LONGEST_CHECK_MS));
  update();
}

/**
 * @param {string} text
 * @param {number} [timeoutMs]
 */
async function check(text, timeoutMs) {
  const controller = new AbortController();
  running.set(text, controller);
  try {
    findings.set(text, await call("Check", { text, timeoutMs }, controller.signal));
  } catch (error) {
    if (!controller.signal.aborted) findings.set(text, { notes: [error instanceof Error ? error.message : ""] });
  }
  running.delete(text);
  update();
}

// Another token may allow more, or less.
watchFor(
  () => [state.info],
  () => findings.clear(),
);

watch(() => {
  const { tree, selected, screen } = state;
  const shown = screen === "proof" ? [selected, ...tree.goals, ...tree.nodes.keys()] : [];
  const pending = shown.filter((index) => lightOf(index) === "pending");
  const wanted = new Set(pending.map((index) => tree.nodes[index].sequent));
  for (const [sequent, controller] of running) if (!wanted.has(sequent)) controller.abort();
  for (const sequent of wanted) if (running.size < MAX_CHECKS && !running.has(sequent)) void check(sequent);
});
