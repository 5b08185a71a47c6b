//! Two replicas behind HAProxy, with the configuration that we ship.

use std::net::{TcpListener, TcpStream};
use std::path::Path;
use std::process::{Child, Command, Stdio};

use sequent_client::{Client, ClientBuilder};

use crate::{Certificates, Daemon, eventually};

/// A running HAProxy, with its replicas. Dropping it kills them all.
#[derive(Debug)]
pub struct Balancer {
    /// The daemons behind it.
    pub replicas: [Daemon; 2],
    haproxy: Child,
    address: String,
    certificates: Certificates,
}

impl Balancer {
    /// Starts all three on loopback.
    pub async fn start() -> Self {
        let replicas = [(); 2].map(|()| replica("127.0.0.1:0"));
        let certificates = Certificates::issue();
        let both = ["certificate.pem", "key.pem"].map(|name| certificates.read(name)).concat();
        std::fs::write(certificates.path("both.pem"), both).expect("the folder is writable");
        // HAProxy cannot choose a port itself.
        let free = TcpListener::bind("127.0.0.1:0").and_then(|listener| listener.local_addr());
        let address = free.expect("there is a free port").to_string();
        let haproxy = Command::new("haproxy")
            .args(["-db", "-f"])
            .arg(Path::new(env!("CARGO_MANIFEST_DIR")).join("../deploy/haproxy.cfg"))
            .env("SEQUENT_BIND", &address)
            .env("SEQUENT_PEM", certificates.path("both.pem"))
            .env("SEQUENT_REPLICA_1", &replicas[0].address)
            .env("SEQUENT_REPLICA_2", &replicas[1].address)
            .stderr(Stdio::null())
            .spawn();
        let haproxy = haproxy.expect("haproxy is on PATH: ./run test installs it");
        let balancer = Self { replicas, haproxy, address, certificates };
        eventually("HAProxy listens", || TcpStream::connect(&balancer.address).is_ok()).await;
        balancer
    }

    /// The settings of a connection through it.
    pub fn client(&self) -> ClientBuilder {
        let url = format!("https://{}", self.address);
        Client::builder(&url).ca_certificate(&self.certificates.read("ca.pem"))
    }

    /// Starts a replica again that has ended.
    pub fn revive(&mut self, number: usize) {
        self.replicas[number].child.wait().expect("it is our child");
        self.replicas[number] = replica(&self.replicas[number].address);
    }
}

fn replica(address: &str) -> Daemon {
    Daemon::launch("access = { open = true, proxies = ['127.0.0.1'] }", |command| {
        command.env("SEQUENTD_LISTEN", address);
    })
}

impl Drop for Balancer {
    fn drop(&mut self) {
        let _ = self.haproxy.kill();
        let _ = self.haproxy.wait();
    }
}
