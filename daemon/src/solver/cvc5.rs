//! cvc5. Its Python package holds libraries but no program, so a worker process can stand in.
#![allow(unsafe_code, reason = "calls the C API of cvc5")]

use std::ffi::{CStr, CString, c_char, c_int, c_void};
use std::path::Path;
use std::process::Command;

use anyhow::Context;
use libloading::Library;

use super::Solver;
use super::worker::{self, Interpreter};

pub(super) const CVC5: Solver = Solver {
    name: "cvc5",
    files: &["cvc5", "libcvc5parser"],
    command,
    package: "cvc5==1.4.2",
    folder_in_package: "cvc5.libs",
    home_page: "https://cvc5.github.io",
};

fn command(file: &Path) -> Command {
    if file.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"libcvc5")) {
        let mut command = worker::command("cvc5-worker");
        command.arg(file);
        return command;
    }
    let mut command = Command::new(file);
    command.arg("--lang=smt2");
    command
}

/// Serves SMT-LIB on standard input with the `libcvc5parser` at `path`.
pub fn work(path: &Path) -> anyhow::Result<()> {
    // The library finds its siblings beside its real place, not beside a link to it.
    let path = path.canonicalize().with_context(|| format!("cannot open {}", path.display()))?;
    // SAFETY: the operator installed this library as cvc5, and loading it only initialises it.
    let library = unsafe { Library::new(path) }?;
    let api = Api::of(&library)?;
    Ok(worker::serve(|| Instance::new(&api))?)
}

type Handle = *mut c_void;
type Text = *const c_char;

const SMT_LIB_2_6: c_int = 0;

macro_rules! api {
    ($($name:ident: fn($($argument:ty),*) $(-> $result:ty)?;)*) => {
        struct Api<'library> {
            $($name: libloading::Symbol<'library, unsafe extern "C" fn($($argument),*) $(-> $result)?>,)*
        }

        impl<'library> Api<'library> {
            fn of(library: &'library Library) -> Result<Self, libloading::Error> {
                // SAFETY: the types are those that cvc5.h and cvc5_parser.h declare.
                unsafe {
                    Ok(Self { $($name: library.get(concat!("cvc5_", stringify!($name)).as_bytes())?,)* })
                }
            }
        }
    };
}

api! {
    term_manager_new: fn() -> Handle;
    term_manager_delete: fn(Handle);
    new: fn(Handle) -> Handle;
    delete: fn(Handle);
    symbol_manager_new: fn(Handle) -> Handle;
    symbol_manager_delete: fn(Handle);
    parser_new: fn(Handle, Handle) -> Handle;
    parser_delete: fn(Handle);
    parser_set_str_input: fn(Handle, c_int, Text, Text);
    parser_next_command: fn(Handle, *mut Text) -> Handle;
    cmd_invoke: fn(Handle, Handle, Handle) -> Text;
}

struct Instance<'a> {
    api: &'a Api<'a>,
    terms: Handle,
    solver: Handle,
    symbols: Handle,
    parser: Handle,
}

impl<'a> Instance<'a> {
    fn new(api: &'a Api<'a>) -> Self {
        // SAFETY: each handle is made from live ones, and all live until `drop`.
        unsafe {
            let terms = (api.term_manager_new)();
            let solver = (api.new)(terms);
            let symbols = (api.symbol_manager_new)(terms);
            Self { api, terms, solver, symbols, parser: (api.parser_new)(solver, symbols) }
        }
    }
}

impl Interpreter for Instance<'_> {
    fn run(&mut self, commands: &str) -> String {
        let commands = CString::new(commands).unwrap_or_default();
        let mut output = String::new();
        // SAFETY: the handles are live, and each text is copied before the next call voids it.
        unsafe {
            let copy =
                |text: Text| (!text.is_null()).then(|| CStr::from_ptr(text).to_string_lossy());
            let api = self.api;
            (api.parser_set_str_input)(
                self.parser,
                SMT_LIB_2_6,
                commands.as_ptr(),
                c"query".as_ptr(),
            );
            loop {
                let mut error = std::ptr::null();
                let command = (api.parser_next_command)(self.parser, &raw mut error);
                if let Some(error) = copy(error) {
                    // Like the program, end here: the parser cannot go on after an error.
                    eprintln!("{error}");
                    std::process::exit(1);
                }
                if command.is_null() {
                    return output;
                }
                output.extend(copy((api.cmd_invoke)(command, self.solver, self.symbols)));
            }
        }
    }
}

impl Drop for Instance<'_> {
    fn drop(&mut self) {
        // SAFETY: each handle is freed once, and before those that it was made from.
        unsafe {
            (self.api.parser_delete)(self.parser);
            (self.api.symbol_manager_delete)(self.symbols);
            (self.api.delete)(self.solver);
            (self.api.term_manager_delete)(self.terms);
        }
    }
}
