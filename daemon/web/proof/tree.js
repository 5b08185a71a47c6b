// A proof tree as a list in preorder, so that no proof is too deep to walk.

/** @import * as api from "../api.js" */

const FORMAT_VERSION = 1;

/**
 * @typedef {Omit<api.ProofStepJson, "premises"> & Extras} Node
 * @typedef {object} Extras
 * @property {string} sequent
 * @property {number} arity How many premises it has.
 * @property {string} [warning] How the step below it went wrong.
 */

/** It never changes, so the history can keep it. */
export class Tree {
  /** @param {Node[]} nodes */
  constructor(nodes) {
    this.nodes = nodes;
    this.root = nodes.at(0)?.sequent ?? "";
    /** @type {number[][]} */
    this.premises = nodes.map(() => []);
    /** @type {number[]} The root has -1. */
    this.parents = nodes.map(() => -1);
    /** @type {number[]} The number of sequents from each one upwards. */
    this.sizes = nodes.map(() => 1);
    /** @type {boolean[]} Whether no goal is open from each sequent upwards. */
    this.proved = nodes.map(({ rule }) => Boolean(rule));
    for (let index = nodes.length - 1; index >= 0; index--) {
      for (let count = 0; count < nodes[index].arity; count++) {
        const premise = index + this.sizes[index];
        this.premises[index].push(premise);
        this.parents[premise] = index;
        this.sizes[index] += this.sizes[premise];
        this.proved[index] &&= this.proved[premise];
      }
    }
    this.goals = [...nodes.keys()].filter((index) => !nodes[index].rule);
  }

  /** @param {string} sequent */
  static goal(sequent) {
    return new Tree([{ sequent, arity: 0 }]);
  }

  /** @param {api.ProofJson} proof */
  static fromProof({ steps = [] }) {
    /** @type {Node[]} */
    const nodes = [];
    const seen = new Set();
    for (const pending = [0]; pending.length > 0;) {
      const index = pending.pop() ?? 0;
      const { premises = [], sequent, ...rest } = steps[index] ?? {};
      if (typeof sequent !== "string" || seen.has(index)) throw new Error("The steps do not form a tree.");
      seen.add(index);
      nodes.push({ ...rest, sequent, arity: premises.length });
      pending.push(...premises.toReversed());
    }
    return new Tree(nodes);
  }

  /** @returns {api.ProofJson} What `sequent verify` reads. */
  toProof() {
    const steps = this.nodes.map(({ sequent, rule, arity, term, formula, other, occurrences }, index) => {
      const premises = arity > 0 ? this.premises[index] : undefined;
      return { sequent, rule, premises, term, formula, other, occurrences };
    });
    return { version: FORMAT_VERSION, steps };
  }

  /**
   * The tree with `nodes` in place of the sequent at `index` and all above it.
   * @param {number} index
   * @param {Node[]} nodes
   */
  graft(index, nodes) {
    const branch = nodes.with(0, { ...nodes[0], warning: this.nodes[index].warning });
    return new Tree(this.nodes.slice(0, index).concat(branch, this.nodes.slice(index + this.sizes[index])));
  }

  /**
   * The tree in which the sequent at `index` is an open goal again.
   * @param {number} index
   */
  prune(index) {
    return this.graft(index, [{ sequent: this.nodes[index].sequent, arity: 0 }]);
  }

  /**
   * The first open goal from `index` on, or else the first of all, or else the root.
   * @param {number} index
   */
  nextGoal(index) {
    return this.goals.find((goal) => goal >= index) ?? this.goals.at(0) ?? 0;
  }
}
