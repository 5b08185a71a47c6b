//! Searches that the core does not offer yet.

pub mod search {
    use sequent_core::budget::{Budget, Stop};
    use sequent_core::{calculus::Proof, smt::Solvers, syntax::Sequent};

    pub use sequent_core::search::prove;

    pub fn prove_with_solver(_: &Sequent, _: &dyn Solvers, _: &Budget) -> Result<Proof, Stop> {
        Err(Stop::GaveUp("not built yet".into()))
    }
}
