//! The trainer: how its files are served, and the tests in `tests/browser`.

use std::process::Command;

use sequent_tests::{Daemon, checkout, program};

#[test]
fn the_page_comes_with_a_strict_policy() {
    let page = Daemon::start().http("GET", "/?from=moodle", &[], b"");
    assert_eq!(page.status, 200);
    assert_eq!(page.headers["content-type"], "text/html; charset=utf-8");
    assert_eq!(page.headers["x-content-type-options"], "nosniff");
    let policy = page.headers["content-security-policy"].to_str().unwrap();
    assert!(policy.starts_with("default-src 'none';") && !policy.contains("unsafe"), "{policy}");
}

#[test]
fn a_file_that_the_browser_has_is_not_sent_again() {
    let daemon = Daemon::start();
    let script = daemon.http("GET", "/main.js", &[], b"");
    let tags = format!("\"old\", W/{}", script.headers["etag"].to_str().unwrap());
    let again = daemon.http("GET", "/main.js", &[("if-none-match", &tags)], b"");
    assert_eq!((again.status, again.body.len()), (304, 0));
    assert_eq!(daemon.http("GET", "/state.js", &[("if-none-match", &tags)], b"").status, 200);
}

#[test]
fn the_trainer_works_in_chromium() {
    let mut tests = Command::new("npm");
    tests.arg("test").current_dir(checkout());
    tests.env("SEQUENT_PROGRAMS", program("sequentd").parent().unwrap());
    assert!(tests.status().expect("npm is installed: use ./run test").success());
}
