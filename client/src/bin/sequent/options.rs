//! Flags that several commands share.

use std::time::Duration;

/// `--timeout`.
#[derive(Clone, Copy, Debug, clap::Args)]
pub struct Timeout {
    /// The time allowed for each sequent, such as 100ms or 2s [default: the server's]
    #[arg(long, value_name = "TIME", value_parser = parse_timeout)]
    timeout: Option<u32>,
}

impl Timeout {
    /// The field `timeout_ms` of a request.
    pub fn milliseconds(self) -> u32 {
        self.timeout.unwrap_or(0)
    }
}

/// A timeout in milliseconds.
pub fn parse_timeout(text: &str) -> Result<u32, String> {
    let time =
        humantime::parse_duration(text).map_err(|error| format!("{error}; write 100ms or 2s"))?;
    if time < Duration::from_millis(1) {
        return Err("the least is 1ms".into());
    }
    Ok(time.as_millis().try_into().unwrap_or(u32::MAX))
}
