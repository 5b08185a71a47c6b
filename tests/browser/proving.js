// Building proofs by hand.

import assert from "node:assert/strict";
import { test } from "node:test";
import { paper, visit } from "./harness.js";

const FUNCTIONAL = "∀x ∀y (E(x, y) → x = f(y))";

test("the paper's example is proved by clicking", async (t) => {
  const student = await visit(t, paper("functional-edges").typed);
  await student.isAt(paper("functional-edges").canonical);
  await student.applies("∀R", "∀x ∀y ∀z ((E(x, z) ∧ E(y, z)) → x = y)", "a");
  await student.applies("∀R", "∀y ∀z ((E(a, z) ∧ E(y, z)) → a = y)", "b");
  await student.applies("∀R", "∀z ((E(a, z) ∧ E(b, z)) → a = b)", "c");
  await student.applies("→R", "(E(a, c) ∧ E(b, c)) → a = b");
  await student.applies("∧L", "E(a, c) ∧ E(b, c)");
  await student.isAt(paper("after-safe-rules").canonical);
  await student.applies("ContrL", FUNCTIONAL);
  for (const name of ["a", "b"]) {
    await student.applies("∀L", FUNCTIONAL, name);
    await student.applies("∀L", `∀y (E(${name}, y) → ${name} = f(y))`, "c");
  }
  await student.isAt(paper("both-instances").canonical);
  for (const name of ["a", "b"]) await student.applies("→L", `E(${name}, c) → ${name} = f(c)`);
  for (const name of ["a", "b"]) {
    await student.rule("SubstR").click();
    await student.formula(`${name} = f(c)`).click();
    await student.changes(() => student.goal.locator(".candidate").click());
  }
  await student.applies("EqR", "f(c) = f(c)");
  await student.applies("Ax", "E(b, c)");
  await student.applies("Ax", "E(a, c)");
  await student.sees("#coach", "Proved. Every branch is closed, in 17 steps.");
  assert.equal(await student.page.locator('[data-verdict="valid"]').count(), 17);
});

test("a wrong move is explained in place, and changes nothing", async (t) => {
  const student = await visit(t, "P(a), (A ∧ B) ∨ C ⊢ ∀x P(x), ∃x P(x)");
  const formula = student.formula("(A ∧ B) ∨ C");
  await student.rule("∧L").click();
  await formula.getByText("∨").click();
  await student.sees("#bubble", /disjunction/);
  await formula.getByText("∧").click();
  await student.sees("#bubble", /part of/);

  await student.rule("∀R").click();
  await student.formula("∀x P(x)").click();
  await student.page.getByLabel("A new constant").fill("a");
  await student.button("Apply").click();
  await student.sees("#mistake-message", "not fresh");
  assert.equal(await student.sequents.count(), 1);

  await student.button("Cancel").click();
  await student.formula("∃x P(x)").click();
  await student.rule("∃R").click();
  await student.page.locator("#term-offers").getByRole("button", { name: "a" }).click();
  await student.isAt("P(a), (A ∧ B) ∨ C ⊢ ∀x P(x), P(a)");
});

test("pointing shows an operator's scope, and a rule's schema and meaning", async (t) => {
  const student = await visit(t, '"😀" ∧ B → C ⊢ C');
  await student.goal.getByText("∧").hover();
  await student.sees(".scope", "B");
  assert.equal((await student.page.locator(".scope").allTextContents()).join(""), '"😀" ∧ B');
  await student.rule("→R").hover();
  await student.sees("#rule-card .conclusion", "Γ ⊢ φ → ψ, Δ");
  await student.sees("#rule-card p", "assume φ");
});

test("the propositional view has only its own rules", async (t) => {
  const student = await visit(t, "A ⊢ A");
  await student.rule("Ax").waitFor();
  assert.equal(await student.rule("∀L").count(), 0);
  await student.page.getByLabel("First-order").check();
  await student.rule("∀L").waitFor();
});

test("a substitution replaces the chosen occurrences", async (t) => {
  const student = await visit(t, "a = b, R(a, b, a) ⊢ R(a, a, a)");
  await student.rule("SubstR").click();
  await student.formula("R(a, b, a)").click();
  await student.sees("#mistake-message", /equation/);
  await student.formula("a = b").click();
  await student.goal.locator(".candidate").nth(1).click();
  await student.button("Replace").click();
  await student.isAt("R(a, b, a) ⊢ R(a, b, a)");
  await student.rule("EqL").click();
  await student.page.locator("#term").fill("f(b)");
  await student.button("Apply").click();
  await student.isAt("R(a, b, a), f(b) = f(b) ⊢ R(a, b, a)");
});

test("steps are undone and redone, and a proof is redone from any sequent", async (t) => {
  const student = await visit(t, "A ∧ B ⊢ B ∧ A");
  await student.applies("∧L", "A ∧ B");
  await student.applies("∧R", "B ∧ A");
  await student.button("Undo").click();
  await student.isAt("A, B ⊢ B ∧ A");
  await student.page.keyboard.press("Control+Shift+Z");
  await student.isAt("A, B ⊢ B");

  await student.sequents.first().locator(".light").click();
  await student.applies("∧R", "B ∧ A");
  assert.deepEqual(await student.sequents.allTextContents(), ["A ∧ B ⊢ B ∧ A", "A ∧ B ⊢ B", "A ∧ B ⊢ A"]);
  await student.button("Undo").click();
  await student.sees("#tree", "A, B ⊢ A");
});

test("a proof is made by keyboard alone", async (t) => {
  const student = await visit(t, "");
  const { keyboard } = student.page;
  /** @param {string} rule */
  const reach = async (rule) => {
    await student.page.locator("#rules :focus").waitFor();
    await keyboard.press("Home");
    const names = await student.page.locator("#rules button").allTextContents();
    for (let count = names.indexOf(rule); count > 0; count--) await keyboard.press("ArrowRight");
    await keyboard.press("Enter");
  };
  await student.page.locator("#text:focus").waitFor();
  await keyboard.type("P(a) |- exists x P(x)\n");
  await student.isAt("P(a) ⊢ ∃x P(x)");
  await keyboard.press("ArrowRight");
  await keyboard.press("Enter");
  await reach("∃R");
  await student.page.locator("#term:focus").waitFor();
  await keyboard.type("a\n");
  await student.isAt("P(a) ⊢ P(a)");
  await keyboard.press("ArrowDown");
  await student.isAt("P(a) ⊢ ∃x P(x)");
  await keyboard.press("n");
  await keyboard.press("Enter");
  await reach("Ax");
  await student.sees("#coach", "Proved.");
});
