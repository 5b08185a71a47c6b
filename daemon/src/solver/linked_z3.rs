//! Z3 linked into sequentd, which then runs itself as the solver's process.
#![allow(unsafe_code, reason = "the z3 crate has no safe way to run SMT-LIB commands")]

use std::ffi::{CStr, CString};

use anyhow::Context as _;
use z3::Context;

use super::worker::{self, Interpreter};

/// Serves SMT-LIB on standard input. `parameters` are those of the `z3` program, such as
/// `smt.mbqi=false`.
pub fn work(parameters: &[String]) -> anyhow::Result<()> {
    for parameter in parameters {
        let setting = parameter.split_once('=');
        let (key, value) = setting.with_context(|| format!("{parameter} is not KEY=VALUE"))?;
        z3::set_global_param(key, value);
    }
    Ok(worker::serve(|| {
        let mut context = Context::thread_local();
        context.run("(reset)");
        context
    })?)
}

impl Interpreter for Context {
    fn run(&mut self, commands: &str) -> String {
        let commands = CString::new(commands).unwrap_or_default();
        // SAFETY: the context is live, and its reply is copied before the next call voids it.
        unsafe {
            let reply = z3_sys::Z3_eval_smtlib2_string(self.get_z3_context(), commands.as_ptr());
            if reply.is_null() {
                String::new()
            } else {
                CStr::from_ptr(reply).to_string_lossy().into()
            }
        }
    }
}
