//! The race, with the real solvers.

use sequent_tests::api::{CheckRequest, Evidence, InfoRequest, Outcome, Verdict};
use sequent_tests::{Daemon, check_by, paper, paper_cases};

const SOLVERS: [&str; 3] = ["z3", "cvc5", "yices"];

#[tokio::test]
async fn the_papers_sequents_get_their_status() {
    let daemon = Daemon::start();
    let client = daemon.client().await;
    for engines in [&[][..], &SOLVERS] {
        for case in paper_cases() {
            let response = client.check(check_by(engines, case.text)).await.unwrap();
            assert_eq!(response.verdict(), case.verdict, "{} by {engines:?}", case.id);
            assert_eq!(response.countermodel.is_some(), case.verdict == Verdict::Invalid);
        }
    }
}

#[tokio::test]
async fn each_solver_alone_proves_and_refutes() {
    let daemon = Daemon::start();
    let client = daemon.client().await;
    for solver in SOLVERS {
        let valid = client.check(check_by(&[solver], paper("functional-edges"))).await.unwrap();
        assert_eq!(
            (valid.verdict(), valid.evidence(), &*valid.engine),
            (Verdict::Valid, Evidence::Solver, solver)
        );
        for no_shrink in [true, false] {
            let request =
                CheckRequest { no_shrink, ..check_by(&[solver], paper("instantiated-too-early")) };
            let invalid = client.check(request).await.unwrap();
            assert_eq!((invalid.evidence(), &*invalid.engine), (Evidence::Countermodel, solver));
            let model = invalid.countermodel.unwrap();
            assert_eq!((model.relations.len(), model.functions.len()), (1, 4));
            assert!(no_shrink || (model.size, model.smallest) == (2, true), "{model:?}");
        }
    }
}

#[tokio::test]
async fn nothing_of_one_query_reaches_the_next() {
    let daemon = Daemon::with_config("[engines.stacked]\nsolver = 'z3'\nreuse = 'push-pop'");
    let client = daemon.client().await;
    for engine in SOLVERS.into_iter().chain(["stacked"]) {
        for (text, verdict) in [
            ("P, ¬P ⊢", Verdict::Valid),
            ("P(a) ⊢ P(b)", Verdict::Invalid),
            ("∀x ∀y x = y ⊢ a = b", Verdict::Valid),
            ("⊢ a = b", Verdict::Invalid),
        ] {
            let response = client.check(check_by(&[engine], text)).await.unwrap();
            assert_eq!(response.verdict(), verdict, "{text} by {engine}");
        }
    }
}

#[tokio::test]
async fn names_are_never_commands_to_a_solver() {
    let daemon = Daemon::start();
    let client = daemon.client().await;
    for solver in SOLVERS {
        let text = r#"select(store), "x) (assert false" ⊢ distinct(ite, U)"#;
        let response = client.check(check_by(&[solver], text)).await.unwrap();
        assert_eq!(response.countermodel.unwrap().relations[1].name, "x) (assert false");
    }
}

#[tokio::test]
async fn verdicts_agree_with_truth_tables() {
    /// A random formula over three propositions, with its value in each of the eight rows.
    fn formula(random: &mut fastrand::Rng, depth: u32) -> (String, u8) {
        if depth == 0 {
            let (name, rows) = [("P", 0xaa), ("Q", 0xcc), ("R", 0xf0)][random.usize(..3)];
            return (name.into(), rows);
        }
        let [(left, a), (right, b)] = [(); 2].map(|()| {
            let depth = random.u32(..depth);
            formula(random, depth)
        });
        let (sign, rows) =
            [("∧", a & b), ("∨", a | b), ("→", !a | b), ("↔", !(a ^ b))][random.usize(..4)];
        let (negation, rows) = if random.bool() { ("¬", !rows) } else { ("", rows) };
        (format!("{negation}({left} {sign} {right})"), rows)
    }

    let daemon = Daemon::start();
    let client = daemon.client().await;
    let mut random = fastrand::Rng::with_seed(7);
    for engines in [&[][..], &["z3"], &["cvc5"], &["yices"]] {
        for _ in 0..40 {
            let [(first, a), (second, b), (goal, c)] = [(); 3].map(|()| formula(&mut random, 3));
            let text = format!("{first}, {second} ⊢ {goal}");
            let verdict = if a & b & !c == 0 { Verdict::Valid } else { Verdict::Invalid };
            assert_eq!(
                client.check(check_by(engines, &text)).await.unwrap().verdict(),
                verdict,
                "{text}"
            );
        }
    }
}

#[tokio::test]
async fn a_cross_check_hears_every_engine() {
    let daemon = Daemon::start();
    let request = CheckRequest { cross_check: true, ..check_by(&SOLVERS, paper("both-instances")) };
    let response = daemon.client().await.check(request).await.unwrap();
    let outcomes: Vec<_> = response.reports.iter().map(|report| report.outcome()).collect();
    assert_eq!((outcomes, response.disagreement), (vec![Outcome::Valid; 3], false));
}

#[tokio::test]
async fn a_solvers_word_is_followed_by_a_proof_on_request() {
    let daemon = Daemon::start();
    let request = CheckRequest { checked_only: true, ..check_by(&["z3"], paper("drinker")) };
    let response = daemon.client().await.check(request).await.unwrap();
    assert_eq!((response.verdict(), response.evidence()), (Verdict::Valid, Evidence::Proof));
}

#[tokio::test]
async fn an_unknown_is_not_reused_for_a_longer_timeout() {
    let daemon = Daemon::with_config(&sequent_tests::faulty_engine("hang"));
    let client = daemon.client().await;
    for (engine, timeout_ms, no_cache, cached) in [
        ("hang", 100, false, false),
        ("hang", 100, false, true),
        ("hang", 50, false, true),
        ("hang", 150, false, false),
        ("z3", 20_000, true, false),
        ("z3", 20_000, false, false),
        ("z3", 30_000, false, true),
        ("z3", 30_000, true, false),
    ] {
        let request = CheckRequest { timeout_ms, no_cache, ..check_by(&[engine], "P ⊢ P") };
        assert_eq!(client.check(request).await.unwrap().cached, cached, "{engine} in {timeout_ms}");
    }
}

#[tokio::test]
async fn info_gives_the_version_of_each_solver() {
    let daemon = Daemon::start();
    let engines = daemon.client().await.info(InfoRequest::default()).await.unwrap().engines;
    for solver in SOLVERS {
        let engine = engines.iter().find(|engine| engine.name == solver).unwrap();
        assert!(engine.available && engine.version.starts_with(char::is_numeric), "{engine:?}");
    }
}
