//! Decides a grounding with a SAT solver in this process. A term has one literal for each element.

use batsat::{Callbacks, ClauseKind, Lit, Solver, SolverInterface, SolverOpts, lbool};
use itertools::Itertools;

use super::ground::{Tables, Target, Value, ground};
use super::problem::Problem;
use super::{THINNING_STEPS, too_large};
use crate::budget::{Budget, Stop};
use crate::model::Structure;
use crate::model::structure::row;

/// The most memory for one grounding, in words of four bytes.
const MAX_WORDS: usize = 10_000_000;
const WORDS_PER_VARIABLE: usize = 40;
const WORDS_PER_CLAUSE: usize = 8;

const STEPS_PER_DECISION: u64 = 8;
const STEPS_PER_CONFLICT: u64 = 200;

/// A model of `size` elements with sparse relations, if there is any model of that size.
pub fn solve(problem: &Problem, size: usize, budget: &Budget) -> Result<Option<Structure>, Stop> {
    let mut clauses = Clauses::new(size, budget);
    let tables = ground(problem, size, &mut clauses, budget)?;
    if !clauses.satisfiable()? {
        return Ok(None);
    }
    let mut structure = clauses.structure(problem, &tables)?;
    let mut entries = tables.relations.concat();
    clauses.solver.cb_mut().allowance = Some(THINNING_STEPS.into());
    while clauses.satisfiable_with_fewer(&mut entries) == Ok(true) {
        structure = clauses.structure(problem, &tables)?;
    }
    Ok(Some(structure))
}

/// Charges the solver's work to the budget.
struct Meter<'a> {
    budget: &'a Budget,
    /// A further limit on steps.
    allowance: Option<std::cell::Cell<u64>>,
}

impl Meter<'_> {
    fn spend(&self, steps: u64) -> Result<(), Stop> {
        if let Some(allowance) = &self.allowance {
            allowance.set(allowance.get().saturating_sub(steps));
            if allowance.get() == 0 {
                return Err(Stop::Timeout);
            }
        }
        self.budget.spend(steps)
    }
}

impl Callbacks for Meter<'_> {
    fn on_new_clause(&mut self, _: &[Lit], kind: ClauseKind) {
        if kind == ClauseKind::Learnt {
            // An ended budget stays ended, so `stop` will see it.
            let _ = self.spend(STEPS_PER_CONFLICT);
        }
    }

    fn stop(&self) -> bool {
        self.spend(STEPS_PER_DECISION).is_err()
    }
}

struct Clauses<'a> {
    solver: Solver<Meter<'a>>,
    budget: &'a Budget,
    size: usize,
    truth: Lit,
    /// For each value beyond the elements, and each element: whether the two are equal.
    choices: Vec<Lit>,
    words: usize,
    scratch: Vec<Lit>,
}

impl<'a> Clauses<'a> {
    fn new(size: usize, budget: &'a Budget) -> Self {
        let mut solver = Solver::new(SolverOpts::default(), Meter { budget, allowance: None });
        let truth = Lit::new(solver.new_var_default(), true);
        let mut scratch = vec![truth];
        solver.add_clause_reuse(&mut scratch);
        Self { solver, budget, size, truth, choices: Vec::new(), words: 0, scratch }
    }

    fn satisfiable(&mut self) -> Result<bool, Stop> {
        let answer = self.solver.solve_limited(&[]);
        if answer == lbool::UNDEF {
            return Err(self.budget.check().err().unwrap_or(Stop::Timeout));
        }
        Ok(answer == lbool::TRUE)
    }

    /// Asks for a model in which only some of those `entries` are true that are true now.
    fn satisfiable_with_fewer(&mut self, entries: &mut Vec<Lit>) -> Result<bool, Stop> {
        let (kept, dropped): (Vec<Lit>, Vec<Lit>) = entries.iter().partition(|&&e| self.is_true(e));
        dropped.into_iter().try_for_each(|entry| self.clause(&[!entry]))?;
        self.clause(&kept.iter().map(|&entry| !entry).collect_vec())?;
        *entries = kept;
        self.satisfiable()
    }

    fn is_true(&self, literal: Lit) -> bool {
        self.solver.value_lit(literal) == lbool::TRUE
    }

    fn structure(&self, problem: &Problem, tables: &Tables) -> Result<Structure, Stop> {
        let element = |value| (0..self.size).find(|&e| self.is_true(self.is(value, e)));
        tables.read(problem, |entry| self.is_true(entry), |cell| element(cell).unwrap_or(0))
    }

    /// The literal for "`value` is `element`".
    fn is(&self, value: Value, element: usize) -> Lit {
        match value.checked_sub(self.size) {
            Some(unknown) => self.choices[unknown * self.size + element],
            None if value == element => self.truth,
            None => !self.truth,
        }
    }

    /// A new value that is exactly one of the first `choices` elements.
    fn unknown(&mut self, choices: usize) -> Result<Value, Stop> {
        let literals: Vec<Lit> = match choices {
            1 => return Ok(0),
            2 => self.literal().map(|second| vec![!second, second])?,
            _ => (0..choices).map(|_| self.literal()).try_collect()?,
        };
        if choices > 2 {
            self.clause(&literals)?;
            for (&one, &other) in literals.iter().tuple_combinations() {
                self.clause(&[!one, !other])?;
            }
        }
        let value = self.size + self.choices.len() / self.size;
        self.choices.extend(literals.into_iter().pad_using(self.size, |_| !self.truth));
        Ok(value)
    }

    /// Calls `visit` with each row that `arguments` may select, and the literals that deny it.
    fn each_row(
        &mut self,
        arguments: &[Value],
        mut visit: impl FnMut(&mut Self, usize, &mut Vec<Lit>) -> Result<(), Stop>,
    ) -> Result<(), Stop> {
        let size = self.size;
        let mut at = arguments.iter().map(|&v| if v < size { v } else { 0 }).collect_vec();
        let mut denial = Vec::with_capacity(arguments.len() + 2);
        loop {
            self.budget.spend(1)?;
            denial.clear();
            denial.extend(arguments.iter().zip(&at).map(|(&value, &e)| !self.is(value, e)));
            if !denial.contains(&self.truth) {
                visit(self, row(size, &at), &mut denial)?;
            }
            let mut unknowns = at.iter_mut().zip(arguments).filter(|(_, value)| **value >= size);
            let advanced = unknowns.any(|(element, _)| {
                *element = (*element + 1) % size;
                *element != 0
            });
            if !advanced {
                return Ok(());
            }
        }
    }

    fn clause_with(&mut self, start: &mut Vec<Lit>, end: [Lit; 2]) -> Result<(), Stop> {
        start.extend(end);
        let added = self.clause(start);
        start.truncate(start.len() - end.len());
        added
    }

    fn reserve(&mut self, words: usize) -> Result<(), Stop> {
        self.words += words;
        if self.words > MAX_WORDS {
            return Err(too_large(self.size));
        }
        self.budget.spend(2)
    }
}

impl Target for Clauses<'_> {
    fn truth(&self) -> Lit {
        self.truth
    }

    fn literal(&mut self) -> Result<Lit, Stop> {
        self.reserve(WORDS_PER_VARIABLE)?;
        Ok(Lit::new(self.solver.new_var_default(), true))
    }

    fn clause(&mut self, literals: &[Lit]) -> Result<(), Stop> {
        if literals.contains(&self.truth) {
            return Ok(());
        }
        self.reserve(WORDS_PER_CLAUSE + literals.len())?;
        self.scratch.clear();
        self.scratch.extend(literals.iter().filter(|&&literal| literal != !self.truth));
        self.solver.add_clause_reuse(&mut self.scratch);
        Ok(())
    }

    fn entry(&mut self, _: usize, _: &[usize]) -> Result<Lit, Stop> {
        self.literal()
    }

    fn cell(&mut self, _: usize, _: &[usize], choices: usize) -> Result<Value, Stop> {
        self.unknown(choices)
    }

    fn atom(&mut self, _: usize, table: &[Lit], arguments: &[Value]) -> Result<Lit, Stop> {
        let atom = self.literal()?;
        self.each_row(arguments, |clauses, row, denial| {
            clauses.clause_with(denial, [!table[row], atom])?;
            clauses.clause_with(denial, [table[row], !atom])
        })?;
        Ok(atom)
    }

    fn apply(&mut self, _: usize, table: &[Value], at: &[Value]) -> Result<Value, Stop> {
        let value = self.unknown(self.size)?;
        self.each_row(at, |clauses, row, denial| {
            (0..clauses.size).try_for_each(|e| {
                clauses.clause_with(denial, [!clauses.is(table[row], e), clauses.is(value, e)])
            })
        })?;
        Ok(value)
    }

    fn equal(&mut self, left: Value, right: Value) -> Result<Lit, Stop> {
        if left < self.size {
            return Ok(self.is(right, left));
        }
        let equal = self.literal()?;
        for element in 0..self.size {
            let (left, right) = (self.is(left, element), self.is(right, element));
            self.clause(&[!left, !right, equal])?;
            self.clause(&[!equal, !left, right])?;
            self.clause(&[!equal, left, !right])?;
        }
        Ok(equal)
    }
}
