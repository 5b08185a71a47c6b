// The rules to choose from, and the card that explains one. Info supplies both.

/** @import * as api from "../api.js" */
import { chooseRule } from "../proof/move.js";
import { state, update, watch, watchFor } from "../state.js";
import { focusSelected } from "./board.js";
import { button, byId, element, fill, typed, useArrowKeys } from "./dom.js";
import { math, ruleName } from "./typeset.js";

const [palette, card] = [byId("rules"), byId("rule-card")];
const introduction = [...card.childNodes];

/** @param {api.RuleInfoJson | undefined} rule */
function explain(rule = state.move.rule) {
  if (!rule) return fill(card, introduction);
  const premises = element("div", { className: "premises" }, rule.premises?.map(math));
  const figure = element("div", {}, premises, element("div", { className: "conclusion" }, math(rule.conclusion ?? "")));
  fill(
    card,
    element("div", { className: "schema" }, figure, ruleName(rule.name ?? "")),
    rule.condition && element("p", { className: "condition" }, `where ${rule.condition}`),
    element("p", {}, rule.explanation),
  );
}

/** @param {api.RuleInfoJson} rule */
function ruleButton(rule) {
  const choose = () => {
    chooseRule(rule);
    if (state.move.formula === undefined) focusSelected();
  };
  const [show, hide] = [() => explain(rule), () => explain()];
  return button(ruleName(rule.name ?? ""), choose, {
    value: rule.name,
    ariaDescription: rule.explanation,
    onmouseenter: show,
    onfocus: show,
    onmouseleave: hide,
    onblur: hide,
  });
}

const views = [typed("first-order", HTMLInputElement), typed("propositional", HTMLInputElement)];
for (const view of views) view.onchange = () => update({ propositional: views[1].checked });

watchFor(
  () => [state.info, state.propositional],
  () => {
    const { rules = [] } = state.info;
    views[Number(state.propositional)].checked = true;
    fill(palette, rules.filter((rule) => rule.propositional || !state.propositional).map(ruleButton));
    useArrowKeys(palette);
  },
);

watchFor(() => [state.move.rule], explain);

watch(() => {
  const hinted = state.hint?.answer.step?.rule;
  for (const item of palette.querySelectorAll("button")) {
    item.ariaPressed = String(item.value === state.move.rule?.name);
    item.classList.toggle("hinted", item.value === hinted);
  }
});

// Whoever chose a formula by keyboard needs the rules next.
byId("board").addEventListener("keydown", ({ key }) => {
  const isWaitingForRule = state.move.formula !== undefined && !state.move.rule;
  const entry = [...palette.querySelectorAll("button")].find(({ tabIndex }) => tabIndex === 0);
  if (isWaitingForRule && (key === "Enter" || key === " ")) entry?.focus();
});
