//! Messages on standard error. That nobody listens there is no reason to lose an answer.

use std::fmt::Display;
use std::io::{Write, stderr};

#[derive(Clone, Copy)]
pub struct Console {
    pub is_quiet: bool,
}

impl Console {
    pub fn say(self, message: impl Display) {
        if !self.is_quiet {
            _ = stderr().write_all(format!("{message}\n").as_bytes());
        }
    }

    pub fn warn(self, message: impl Display) {
        self.say(format_args!("starcrown-solve: warning: {message}"));
    }
}
