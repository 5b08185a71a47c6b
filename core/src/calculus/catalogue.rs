//! Each rule as a student is told about it.

use super::Rule::{self, *};

/// What a step must name besides its rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Input {
    /// The principal formula.
    Formula,
    /// Any ground term.
    GroundTerm,
    /// A constant that is not in the conclusion.
    FreshConstant,
    /// An equation on the left, and the occurrences to replace.
    Equation,
}

/// The schema of a rule and the reason why it is sound.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Description {
    /// The sequents above the line.
    pub premises: &'static [&'static str],
    /// The sequent below the line.
    pub conclusion: &'static str,
    /// The rule in plain words.
    pub explanation: &'static str,
}

impl Rule {
    /// Whether it belongs to propositional logic, which has no use for contraction.
    pub fn is_propositional(self) -> bool {
        !self.contracts() && matches!(self.inputs(), [Input::Formula]) && self != EqR
    }

    /// What a step with this rule must name.
    pub fn inputs(self) -> &'static [Input] {
        match self {
            ForallL | ExistsR => &[Input::Formula, Input::GroundTerm],
            ForallR | ExistsL => &[Input::Formula, Input::FreshConstant],
            SubstL | SubstR => &[Input::Formula, Input::Equation],
            EqL => &[Input::GroundTerm],
            _ => &[Input::Formula],
        }
    }

    /// The side condition of its schema.
    pub fn condition(self) -> Option<&'static str> {
        match self {
            ForallL | ExistsR => Some("t is ground"),
            ForallR | ExistsL => Some("c is not in the conclusion"),
            EqL => Some("s is ground"),
            _ => None,
        }
    }

    /// Its schema and explanation.
    pub fn describe(self) -> Description {
        let (premises, conclusion): (&[&str], _) = match self {
            AndL => (&["Γ, φ, ψ ⊢ Δ"], "Γ, φ ∧ ψ ⊢ Δ"),
            AndR => (&["Γ ⊢ φ, Δ", "Γ ⊢ ψ, Δ"], "Γ ⊢ φ ∧ ψ, Δ"),
            OrL => (&["Γ, φ ⊢ Δ", "Γ, ψ ⊢ Δ"], "Γ, φ ∨ ψ ⊢ Δ"),
            OrR => (&["Γ ⊢ φ, ψ, Δ"], "Γ ⊢ φ ∨ ψ, Δ"),
            NotL => (&["Γ ⊢ φ, Δ"], "Γ, ¬φ ⊢ Δ"),
            NotR => (&["Γ, φ ⊢ Δ"], "Γ ⊢ ¬φ, Δ"),
            ImpliesL => (&["Γ, ψ ⊢ Δ", "Γ ⊢ φ, Δ"], "Γ, φ → ψ ⊢ Δ"),
            ImpliesR => (&["Γ, φ ⊢ ψ, Δ"], "Γ ⊢ φ → ψ, Δ"),
            IffL => (&["Γ, φ → ψ, ψ → φ ⊢ Δ"], "Γ, φ ↔ ψ ⊢ Δ"),
            IffR => (&["Γ, φ ⊢ ψ, Δ", "Γ, ψ ⊢ φ, Δ"], "Γ ⊢ φ ↔ ψ, Δ"),
            ForallL => (&["Γ, φ[t/x] ⊢ Δ"], "Γ, ∀x φ ⊢ Δ"),
            ForallR => (&["Γ ⊢ φ[c/x], Δ"], "Γ ⊢ ∀x φ, Δ"),
            ExistsL => (&["Γ, φ[c/x] ⊢ Δ"], "Γ, ∃x φ ⊢ Δ"),
            ExistsR => (&["Γ ⊢ φ[t/x], Δ"], "Γ ⊢ ∃x φ, Δ"),
            ContrL => (&["Γ, φ, φ ⊢ Δ"], "Γ, φ ⊢ Δ"),
            ContrR => (&["Γ ⊢ φ, φ, Δ"], "Γ ⊢ φ, Δ"),
            SubstL => (&["Γ, φ[t/x] ⊢ Δ"], "Γ, s = t, φ[s/x] ⊢ Δ"),
            SubstR => (&["Γ ⊢ φ[t/x], Δ"], "Γ, s = t ⊢ φ[s/x], Δ"),
            EqL => (&["Γ, s = s ⊢ Δ"], "Γ ⊢ Δ"),
            EqR => (&[], "Γ ⊢ s = s, Δ"),
            Ax => (&[], "Γ, φ ⊢ φ, Δ"),
            FalseL => (&[], "Γ, ⊥ ⊢ Δ"),
            TrueR => (&[], "Γ ⊢ ⊤, Δ"),
        };
        Description { premises, conclusion, explanation: self.explanation() }
    }

    fn explanation(self) -> &'static str {
        match self {
            AndL => "To assume a conjunction is to assume both of its parts.",
            AndR => "To show a conjunction, show each of its parts in a branch of its own.",
            OrL => "An assumed disjunction gives two cases, and the goal must follow in each.",
            OrR => "One formula on the right is enough, so both parts of a disjunction may stay.",
            NotL => "If ¬φ is assumed, showing φ gives a contradiction, so φ moves to the right.",
            NotR => "To show ¬φ, assume φ and look for a contradiction.",
            ImpliesL => "You may assume ψ in one branch if you show φ in the other.",
            ImpliesR => "To show φ → ψ, assume φ and show ψ.",
            IffL => "To assume an equivalence is to assume the implications in both directions.",
            IffR => "To show an equivalence, show each direction in a branch of its own.",
            ForallL => {
                "What holds for everything holds for any ground term that you pick. The formula \
                 is used up, so copy it first if you need it twice."
            }
            ForallR => {
                "To show that something holds for everything, show it for a new constant, about \
                 which nothing is known."
            }
            ExistsL => {
                "Something exists, so give it a name. The name must be new, since nothing else is \
                 known about that thing."
            }
            ExistsR => {
                "To show that something exists, name a witness. The formula is used up, so copy \
                 it first if you need a second try."
            }
            ContrL => "An assumption may be used more than once, so you may copy it.",
            ContrR => "A formula on the right may be tried more than once, so you may copy it.",
            SubstL => {
                "Given s = t, put t for chosen occurrences of s in another assumption. The \
                 equation is used up."
            }
            SubstR => {
                "Given s = t, put t for chosen occurrences of s in a formula on the right. The \
                 equation is used up."
            }
            EqL => {
                "Every term equals itself, so you may assume that. Followed by SubstL, this turns \
                 an equation around."
            }
            EqR => "Every term equals itself, so nothing is left to show.",
            Ax => "A formula that is assumed is also shown, so nothing is left to show.",
            FalseL => "⊥ is never true, so anything follows from it.",
            TrueR => "⊤ is always true, so nothing is left to show.",
        }
    }
}
