//! Losing a daemon, alone and behind the balancer.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use rustix::process::Signal;
use sequent_tests::api::{InfoRequest, Verdict};
use sequent_tests::{Balancer, Daemon, check_by, eventually};

async fn gets_calls(replica: &Daemon) {
    let calls = || replica.metric("calls_total{call=\"Check\",code=\"ok\"}");
    let before = calls();
    eventually("the replica gets calls", || calls() > before + 10.0).await;
}

#[tokio::test(flavor = "multi_thread")]
async fn no_call_fails_while_replicas_die_and_return() {
    let mut balancer = Balancer::start().await;
    let client = balancer.client().connect().await.unwrap();
    let done = Arc::new(AtomicBool::new(false));
    let students = [(); 4].map(|()| {
        let (client, done) = (client.clone(), done.clone());
        tokio::spawn(async move {
            while !done.load(Ordering::Relaxed) {
                let answer = client.check(check_by(&["z3"], "P ⊢ P")).await;
                assert_eq!(answer.unwrap().verdict(), Verdict::Valid);
            }
        })
    });
    // All calls share one connection, so this shows that they are balanced one by one.
    for replica in &balancer.replicas {
        gets_calls(replica).await;
    }
    for (number, signal) in [(0, Signal::KILL), (1, Signal::TERM)] {
        balancer.replicas[number].signal(signal);
        gets_calls(&balancer.replicas[1 - number]).await;
        balancer.revive(number);
        gets_calls(&balancer.replicas[number]).await;
    }
    done.store(true, Ordering::Relaxed);
    for student in students {
        student.await.unwrap();
    }
}

#[tokio::test]
async fn a_client_outlives_a_restart_and_names_a_server_that_stays_away() {
    let first = Daemon::start();
    let (client, address) = (first.client().await, first.address.clone());
    let hurried = sequent_client::Client::builder(&address).retry_for(Default::default());
    let hurried = hurried.connect().await.unwrap();
    drop(first);
    let error = hurried.info(InfoRequest {}).await.unwrap_err().to_string();
    assert!(error.starts_with(&format!("cannot reach http://{address}")), "{error}");

    let _second = Daemon::launch("", |command| {
        command.env("SEQUENTD_LISTEN", &address);
    });
    client.info(InfoRequest {}).await.unwrap();
}
