// How the trainer reads sheets and tables. This needs no browser.

import assert from "node:assert/strict";
import { test } from "node:test";
import { decode } from "../../daemon/web/files/encoding.js";
import { sheetRows } from "../../daemon/web/files/sheet.js";
import { tableRows } from "../../daemon/web/files/table.js";

/** @param {{ name: string, text: string, fault?: string }[] | undefined} rows */
const brief = (rows) => rows?.map(({ name, text, fault }) => `${name}: ${fault ? "fault" : text}`);

test("encodings and line ends give the same text", () => {
  const text = "∀x Größer(x) ⊢ ¬A\nB\n";
  for (const variant of [text, `\uFEFF${text.replaceAll("\n", "\r\n")}`, text.replaceAll("\n", "\r")]) {
    for (const bytes of [
      Buffer.from(variant),
      Buffer.from(variant, "utf16le"),
      Buffer.from(variant, "utf16le").swap16(),
    ]) {
      assert.deepEqual(decode(bytes), { text, isGuessed: false });
    }
  }
  const mixed = Buffer.concat([Buffer.from("A ⊢ A\n"), Buffer.from("¬Größer", "latin1")]);
  assert.deepEqual(decode(mixed), { text: "A ⊢ A\n¬Größer", isGuessed: true });
  assert.throws(() => decode(Buffer.from("%PDF-1.7")), /PDF/);
  assert.throws(() => decode(Buffer.from("\x7fELF\x02\x01\x01\0 and so on")), /no text/);
});

test("a sheet's names and comments are told from its formulas", () => {
  for (const [line, ...expected] of [
    ["de Morgan 1: A |- A", "de Morgan 1: A |- A"],
    ["Ex 1.2(a): forall x: P(x)", "Ex 1.2(a): forall x: P(x)"],
    ["(3)\tA", "3: A"],
    ["c) A # valid", "c: A"],
    ["(a) A\n(ii) B\nQ1. C\nEx 3. D\n• E", "a: A", "ii: B", "Q1: C", "Ex 3: D", "Line 5: E"],
    ["Ax. Fx\n(a) = b\n- p |- p", "Line 1: Ax. Fx", "Line 2: (a) = b", "Line 3: fault"],
    ["not exists x: P(x)", "Line 1: not exists x: P(x)"],
    ["AxEy: Rxy", "Line 1: AxEy: Rxy"],
    ["(x) Fx", "Line 1: (x) Fx"],
    ['"a # b" |- A', 'Line 1: "a # b" |- A'],
    ["# one\n% two\n// three\n\nA", "Line 5: A"],
    ["Part two:", "Part two: fault"],
  ]) {
    assert.deepEqual(brief(sheetRows(line)), expected);
  }
});

test("a table is found below remarks, with any delimiter", () => {
  for (const [table, ...expected] of [
    ['Week 3\nID,Sequent\n1,"A, B |- A"\n\n# left out\n2,A', "1: A, B |- A", "2: A"],
    ['sequent;name\n"""a b"" |-\nA";one', 'one: "a b" |-\nA'],
    ['id\tsequent\n#1\t"<"(a, b) |- A\n#2\t"open\n3\t', '#1: "<"(a, b) |- A', '#2: "open', "3: fault"],
    ["sequent\nA, B |- A", "Row 1: A, B |- A"],
    ["id,sequent,status\n1,A, B |- A", "1: fault"],
  ]) {
    assert.deepEqual(brief(tableRows(table)), expected);
  }
  assert.equal(tableRows("# sequent\nA |- A"), undefined);
});
