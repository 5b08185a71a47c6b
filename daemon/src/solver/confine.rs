//! Starting a program so that it stays within its limits and cannot outlive the daemon.
#![allow(unsafe_code, reason = "sets up the child between fork and exec")]

use std::io::{self, PipeWriter};
use std::os::fd::{AsRawFd, RawFd};
use std::os::unix::process::CommandExt;
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::Arc;
use std::time::Duration;

use rustix::process::{Pid, Resource, Rlimit, Signal};

use crate::bench::Meter;
use crate::threads;

/// Linux has it on every architecture, but the libc crate does not export it.
const F_SETSIG: libc::c_int = 10;

/// What the kernel enforces on a solver, whatever becomes of the daemon.
#[derive(Clone, Debug)]
pub struct Limits {
    /// Its address space, in bytes.
    pub memory: u64,
    /// Its CPU time over its whole life.
    pub cpu: Duration,
    /// What counts its use of both, in a benchmark.
    pub meter: Option<Arc<Meter>>,
}

/// A running program with piped streams. Dropping it kills its process group, and reaps it.
#[derive(Debug)]
pub struct Confined {
    /// The leader of the group.
    pub child: Child,
    ended: Option<ExitStatus>,
    meter: Option<Arc<Meter>>,
    /// When this end closes, even because the daemon got SIGKILL, the kernel kills the group.
    /// Unlike a parent-death signal, that also reaches the children of a wrapper script.
    _lifeline: PipeWriter,
}

impl Confined {
    pub fn spawn(mut command: Command, limits: Limits) -> io::Result<Self> {
        let Limits { memory, cpu, meter } = limits;
        let (childs_end, lifeline) = io::pipe()?;
        let descriptor = childs_end.as_raw_fd();
        command
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .process_group(0);
        // SAFETY: the closure makes system calls only. It neither allocates nor locks.
        unsafe {
            command.pre_exec(move || {
                limit(Resource::As, memory)?;
                limit(Resource::Cpu, cpu.as_secs())?;
                limit(Resource::Core, 0)?;
                threads::step_back();
                kill_group_on_hangup(descriptor)
            });
        }
        let child = command.spawn()?;
        if let Some(meter) = &meter {
            meter.follow(child.id());
        }
        Ok(Self { child, ended: None, meter, _lifeline: lifeline })
    }

    /// Kills the group if it still runs, and says how its leader ended.
    pub fn end(&mut self) -> Option<ExitStatus> {
        // Once the leader is reaped, its number may belong to a stranger.
        if self.ended.is_none() {
            if let Some(meter) = &self.meter {
                meter.release(self.child.id());
            }
            let _ = rustix::process::kill_process_group(Pid::from_child(&self.child), Signal::KILL);
            let _ = self.child.kill();
            self.ended = self.child.wait().ok();
        }
        self.ended
    }
}

impl Drop for Confined {
    fn drop(&mut self) {
        self.end();
    }
}

fn limit(resource: Resource, wanted: u64) -> io::Result<()> {
    let allowed =
        rustix::process::getrlimit(resource).maximum.map_or(wanted, |most| most.min(wanted));
    Ok(rustix::process::setrlimit(
        resource,
        Rlimit { current: Some(allowed), maximum: Some(allowed) },
    )?)
}

/// Keeps `pipe` open across exec, and makes its signal of readiness a SIGKILL for our group.
fn kill_group_on_hangup(pipe: RawFd) -> io::Result<()> {
    let group = -rustix::process::getpid().as_raw_nonzero().get();
    for (request, value) in [
        (libc::F_SETFD, 0),
        (libc::F_SETOWN, group),
        (F_SETSIG, libc::SIGKILL),
        (libc::F_SETFL, libc::O_ASYNC),
    ] {
        // SAFETY: the descriptor is open, and each of these requests takes one integer.
        if unsafe { libc::fcntl(pipe, request, value) } == -1 {
            return Err(io::Error::last_os_error());
        }
    }
    Ok(())
}
