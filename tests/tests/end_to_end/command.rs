//! `sequent check` and `sequent engines`.

use sequent_tests::{Daemon, Run, faulty_engine, paper, sequent, sequent_command};

#[test]
fn the_exit_status_tells_the_verdict() {
    let daemon = Daemon::with_config(&faulty_engine("shrug"));
    for (arguments, status) in [
        (&["check", "P |- P"][..], 0),
        (&["check", "P |- Q"], 1),
        (&["check", "P |- (Q"], 2),
        (&["check", "P", "--timeout", "soon"], 2),
        (&["check", "P", "--engines", "z3,vampire"], 2),
        (&["check", "P", "--engines", "shrug"], 3),
    ] {
        assert_eq!(daemon.sequent(arguments, b"").status, status, "{arguments:?}");
    }
}

#[test]
fn a_server_that_is_gone_is_a_failure() {
    let url = Daemon::start().url();
    let run = sequent(&["check", "P", "--server", &url]);
    assert!(run.status == 4 && run.errors.contains(&url), "{run:?}");
}

#[test]
fn a_private_daemon_shows_the_countermodel_as_tables() {
    let run = sequent(&["check", paper("instantiated-too-early")]);
    let lines: Vec<_> = run.output.lines().collect();
    assert_eq!(lines[0], "invalid: E(b, c) → b = f(c), E(a, c), E(b, c) ⊢ a = b");
    for part in ["a smallest countermodel, with 2 elements: 0, 1", "E │ 0 1", "f │"] {
        assert!(run.output.contains(part), "{run:?}");
    }
}

#[test]
fn elements_are_told_from_the_numerals_of_the_sequent() {
    for command in ["check", "hint", "prove"] {
        let run = sequent(&[command, "0 < 1 ⊢ 1 < 0"]);
        assert!(run.output.contains("with 2 elements: e0, e1\n0 = e0\n1 = e1"), "{run:?}");
    }
}

#[test]
fn the_commands_of_the_readme_print_what_it_shows() {
    let blocks = include_str!("../../../README.md").split("```console\n").skip(1);
    let blocks = blocks.map(|rest| rest.split("```").next().unwrap());
    let examples: Vec<_> = blocks.flat_map(|block| block.split("$ ./run ").skip(1)).collect();
    assert!(examples.len() >= 3);
    let timeless = |text: &str| {
        text.trim_end()
            .lines()
            .filter(|line| !line.starts_with("by "))
            .collect::<Vec<_>>()
            .join("\n")
    };
    for example in examples {
        let (command, shown) = example.split_once("'\n").unwrap();
        let (name, text) = command.split_once(" '").unwrap();
        assert_eq!(timeless(&sequent(&[name, text]).output), timeless(shown));
    }
}

#[test]
fn json_is_one_line() {
    let run = sequent(&["check", "--json", "--engines", "z3,yices", "P |- P"]);
    let response: serde_json::Value = serde_json::from_str(&run.output).unwrap();
    assert_eq!(
        (run.output.lines().count(), response["verdict"].as_str()),
        (1, Some("VERDICT_VALID"))
    );
}

#[test]
fn an_error_points_at_its_place() {
    let errors = sequent(&["check", "∀x P(x) ⊢ ∧ Q"]).errors;
    let column = |sign| errors.lines().rev().find_map(|line| line.chars().position(|c| c == sign));
    assert!(column('^').is_some() && column('^') == column('∧'), "{errors}");
}

#[test]
fn colour_is_for_terminals_that_want_it() {
    let coloured = |variables: &[&str]| {
        let mut command = sequent_command(&["check", "P |- P"]);
        Run::of(command.envs(variables.iter().map(|name| (name, "1"))), b"").output.contains('\x1b')
    };
    assert_eq!(
        [&[][..], &["CLICOLOR_FORCE"], &["CLICOLOR_FORCE", "NO_COLOR"]].map(coloured),
        [false, true, false]
    );
}

#[test]
fn engines_lists_the_solvers_as_working() {
    let output = sequent(&["engines"]).output;
    for solver in ["z3 ", "cvc5 ", "yices "] {
        assert!(
            output.lines().any(|line| line.starts_with(solver) && line.contains("works")),
            "{output}"
        );
    }
}
