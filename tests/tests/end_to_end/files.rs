//! `sequent check --file`: sheets, tables, problem files and folders.

use sequent_tests::{Daemon, Run, sequent_command};

/// Runs `sequent check arguments` in a folder with `files`, where `$TPTP` is `library`.
fn check(files: &[(&str, &[u8])], arguments: &[&str]) -> Run {
    let (daemon, folder) = (Daemon::start(), tempfile::tempdir().unwrap());
    for (name, contents) in files {
        let path = folder.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, contents).unwrap();
    }
    let mut command = sequent_command(&["check", "--server", &daemon.url()]);
    Run::of(command.args(arguments).current_dir(&folder).env("TPTP", "library"), b"")
}

#[test]
fn a_bad_line_is_reported_and_the_rest_still_run() {
    let run = check(
        &[("week.txt", b"# Week 1\nmp: A, A -> B |- B\n\nA & |- A\nA |- B\n")],
        &["--file", "week.txt"],
    );
    let listed = "mp      valid    A, A → B ⊢ B\nweek:5  invalid  A ⊢ B\n\n1 valid, 1 invalid, 1 with an error (week:4)\n";
    assert_eq!((run.status, &*run.output), (2, listed));
    assert!(run.errors.starts_with("error: week.txt:4: expected a formula"), "{run:?}");
}

#[test]
fn a_wrong_status_shows_and_sets_the_exit_status() {
    let table =
        "\u{FEFF}Logik 1\r\nID;Sequent;Status\r\neins;A ⊢ A;valid\r\nzwei;A ⊢ B;invalid\r\n";
    let saved = |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>();
    let run = check(&[("a.csv", &saved(table))], &["--file", "a.csv"]);
    assert!(run.status == 0 && run.output.contains("2 as stated"), "{run:?}");
    let run = check(&[("a.csv", &saved(&table.replace("invalid", "valid")))], &["--file", "a.csv"]);
    let mismatch = "MISMATCH: zwei (a.csv:4) is invalid, but its status says valid";
    assert!(run.status == 1 && run.output.contains(mismatch), "{run:?}");
}

#[test]
fn json_has_one_line_for_each_response_and_nothing_else() {
    let run = check(&[("s", b"A |- A # invalid\n(\nA |- B")], &["--json", "--file", "s"]);
    let verdict =
        |line| serde_json::from_str::<serde_json::Value>(line).unwrap()["verdict"].clone();
    assert_eq!(
        run.output.lines().map(verdict).collect::<Vec<_>>(),
        ["VERDICT_VALID", "VERDICT_INVALID"]
    );
}

#[test]
fn a_folder_gets_szs_lines_in_natural_order() {
    let files: [(_, &[u8]); 9] = [
        ("set/p1.p", b"include('near.ax'). include('Axioms/far.ax'). fof(c, conjecture, p & q)."),
        ("set/p2.p", b"include('Axioms/far.ax', [other]).\nfof(c, conjecture, q)."),
        ("set/p3.p", b"cnf(a, axiom, p(X)). cnf(b, negated_conjecture, ~p(a))."),
        ("set/p10.smt2", b"(declare-const p Bool) (assert p) (check-sat)"),
        ("set/sub/typed.p", b"tff(a, type, p: $o)."),
        ("set/index.tsv", b"file\tstatus\n"),
        ("set/README.txt", b"These are problems."),
        ("set/near.ax", b"fof(a, axiom, p)."),
        ("library/Axioms/far.ax", b"fof(wanted, axiom, q). fof(other, axiom, r)."),
    ];
    let statuses = [
        "Theorem for p1",
        "CounterSatisfiable for p2",
        "Unsatisfiable for p3",
        "Satisfiable for p10",
        "InputError for typed",
    ];
    let run = check(&files, &["--szs", "--file", "set"]);
    assert_eq!(run.output, statuses.map(|status| format!("% SZS status {status}\n")).concat());
}

#[test]
fn a_fault_is_traced_to_its_own_file_and_line() {
    for (included, problem, error) in [
        ("\n\nfof(a, axiom, p &).", "include('a.ax').", "a.ax:3: TPTP needs a formula"),
        ("fof(a, axiom, p).\n\n", "include('a.ax').\nfof(b, axiom, &).", "b.p:2: TPTP needs"),
        ("", "\ninclude('none.ax').", "b.p:2: the included none.ax is neither"),
        ("include('a.ax').", "include('a.ax').", "a.ax:1: the included a.ax includes itself"),
        ("fof(a, axiom, p).", "include('a.ax', [b]).", "has no formula b"),
    ] {
        let run = check(
            &[("a.ax", included.as_bytes()), ("b.p", problem.as_bytes())],
            &["--file", "b.p"],
        );
        assert!(run.status == 2 && run.errors.contains(error), "{run:?}");
    }
}

#[test]
fn a_file_without_sequents_is_bad_input() {
    for (name, contents, cause) in [
        ("empty.txt", &b"# nothing yet\n"[..], "no sequent"),
        ("rows.csv", b"1,A |- A\n", "no header"),
        ("book.xlsx", b"PK\x03\x04", "save it as CSV"),
    ] {
        let run = check(&[(name, contents)], &["--file", name]);
        assert!(run.status == 2 && run.errors.contains(cause), "{run:?}");
    }
    assert_eq!(check(&[], &["--file", "missing.txt"]).status, 2);
}
