//! Threads for work that must stay off the async ones.

use std::io;
use std::sync::Arc;
use std::time::{Duration, Instant};

use sequent_core::STACK_BYTES;
use sequent_core::budget::{Budget, Cancel};
use tokio::runtime::{Builder, Handle, Runtime};
use tokio::task::JoinError;

use crate::bench::Meter;

/// Long searches and solvers run this much nicer than the daemon, so that quick work overtakes them.
const BACKGROUND_NICENESS: i32 = 5;
/// Shorter than any time slice that the kernel gives by itself.
const URGENT_SLICE: Duration = Duration::from_micros(300);

/// Whether work competes with the handling of requests, or gives way to it.
#[derive(Clone, Copy, Debug)]
pub enum Priority {
    Urgent,
    Background,
}

/// The two sets of threads.
#[derive(Clone, Debug)]
pub struct Threads {
    urgent: Handle,
    background: Handle,
    meter: Option<Arc<Meter>>,
}

/// Owns the threads.
#[derive(Debug)]
pub struct Runtimes {
    /// Serves requests, and lends its blocking threads to urgent work.
    pub serving: Runtime,
    background: Runtime,
}

impl Runtimes {
    pub fn new() -> io::Result<Self> {
        let serving = Builder::new_multi_thread()
            .enable_all()
            .on_thread_start(wake_promptly)
            .thread_stack_size(STACK_BYTES)
            .build()?;
        // A thread cannot take back its niceness, so the nice ones are a pool of their own.
        let background = Builder::new_current_thread()
            .thread_name("background")
            .thread_stack_size(STACK_BYTES)
            .on_thread_start(step_back)
            .build()?;
        Ok(Self { serving, background })
    }

    /// Waits up to `patience` for the work that still runs.
    pub fn shut_down(self, patience: Duration) {
        self.serving.shutdown_timeout(patience);
        self.background.shutdown_timeout(patience);
    }

    pub fn threads(&self) -> Threads {
        Threads {
            urgent: self.serving.handle().clone(),
            background: self.background.handle().clone(),
            meter: None,
        }
    }
}

impl Threads {
    /// The same threads, with all their work charged to `meter`.
    pub fn metered(&self, meter: Arc<Meter>) -> Self {
        Self { meter: Some(meter), ..self.clone() }
    }

    /// Starts `work` with a budget that ends at `deadline`, or when the future is dropped.
    /// The error is a panic.
    pub fn run<T: Send + 'static, W: FnOnce(&Budget) -> T + Send + 'static>(
        &self,
        priority: Priority,
        deadline: Instant,
        work: W,
    ) -> impl Future<Output = Result<T, JoinError>> + use<T, W> {
        let cancel = Cancel::default();
        let guard = CancelOnDrop(cancel.clone());
        let span = tracing::Span::current();
        let pool = match priority {
            Priority::Urgent => &self.urgent,
            Priority::Background => &self.background,
        };
        let work = move || span.in_scope(|| work(&Budget::until(deadline, cancel)));
        let task = match self.meter.as_ref().map(Meter::shift) {
            Some(shift) => pool.spawn_blocking(|| shift.work(work)),
            None => pool.spawn_blocking(work),
        };
        async move {
            let _guard = guard;
            task.await
        }
    }
}

struct CancelOnDrop(Cancel);

impl Drop for CancelOnDrop {
    fn drop(&mut self) {
        self.0.cancel();
    }
}

/// Lowers the calling thread to background priority. Safe between fork and exec.
pub fn step_back() {
    let _ = rustix::process::setpriority_process(None, *SCRATCH_NICE);
    if *SCRATCH_IDLE {
        scratch_idle()
    }
}

/// Lets the calling thread interrupt a search as soon as it wakes. Since Linux 6.6, a thread waits
/// for the running one to use up its time slice, however nice that one is, unless its own is
/// shorter. Kernels before 6.12 ignore the wish.
#[allow(unsafe_code, reason = "sched_setattr has no wrapper")]
fn wake_promptly() {
    if (*SCRATCH_NICE, *SCRATCH_IDLE).0 == 99 || std::env::var_os("OPS_NOSLICE").is_some() {
        return;
    }
    let attributes = libc::sched_attr {
        size: size_of::<libc::sched_attr>() as u32,
        sched_policy: libc::SCHED_OTHER as u32,
        sched_flags: libc::SCHED_FLAG_RESET_ON_FORK as u64,
        sched_nice: rustix::process::getpriority_process(None).unwrap_or(0),
        sched_priority: 0,
        sched_runtime: URGENT_SLICE.as_nanos() as u64,
        sched_deadline: 0,
        sched_period: 0,
    };
    // SAFETY: the pointer is valid for a read of the size that the struct states.
    unsafe {
        if libc::sched_getscheduler(0) == libc::SCHED_OTHER {
            libc::syscall(libc::SYS_sched_setattr, 0, &raw const attributes, 0);
        }
    }
}
// SCRATCH
static SCRATCH_NICE: std::sync::LazyLock<i32> = std::sync::LazyLock::new(|| {
    std::env::var("OPS_NICE").map_or(BACKGROUND_NICENESS, |n| n.parse().unwrap())
});
static SCRATCH_IDLE: std::sync::LazyLock<bool> =
    std::sync::LazyLock::new(|| std::env::var_os("OPS_IDLE").is_some());
#[allow(unsafe_code)]
fn scratch_idle() {
    unsafe {
        libc::sched_setscheduler(0, libc::SCHED_IDLE, &std::mem::zeroed());
    }
}
