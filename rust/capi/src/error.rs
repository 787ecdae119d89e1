//! Error codes, their messages, and the guard that keeps a panic on this side.

use std::cell::RefCell;
use std::ffi::{CString, c_char};
use std::panic::{AssertUnwindSafe, catch_unwind};

use starcrown_core::{BuildError, Interrupted, OptionError, ProblemError, SolveError};

/// What a call returns. After any but `STARCROWN_OK`, `starcrown_message` says more.
#[repr(C)]
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Code {
    Ok = 0,
    /// A null pointer, a vertex out of range, an unknown name or the like.
    BadArgument = 1,
    /// There is no solution with these pins.
    Infeasible = 2,
    /// The flags that were given as a solution are none.
    NotASolution = 3,
    OutOfMemory = 4,
    /// A fault of starcrown. The handles are still sound.
    InternalError = 5,
}

pub struct Failure(pub Code, pub String);

pub type Result<T> = std::result::Result<T, Failure>;

pub fn bad_argument(cause: impl ToString) -> Failure {
    Failure(Code::BadArgument, cause.to_string())
}

impl From<ProblemError> for Failure {
    fn from(error: ProblemError) -> Self {
        let code = match error {
            ProblemError::OverdrawnPin(_) | ProblemError::DeletedPin(_) => Code::Infeasible,
            ProblemError::NoSolution => Code::NotASolution,
            _ => Code::BadArgument,
        };
        Self(code, error.to_string())
    }
}

impl From<Interrupted> for Failure {
    /// A callback only brings the deadline forward, so no other cause is left.
    fn from(_: Interrupted) -> Self {
        let cause = "the next step may take more memory than this process can have";
        Self(Code::OutOfMemory, cause.into())
    }
}

impl From<BuildError> for Failure {
    fn from(error: BuildError) -> Self {
        match error {
            BuildError::OutOfMemory | BuildError::Interrupted => Interrupted.into(),
            _ => bad_argument(error),
        }
    }
}

impl From<SolveError> for Failure {
    fn from(error: SolveError) -> Self {
        match error {
            SolveError::Interrupted => Interrupted.into(),
            _ => Self(Code::InternalError, error.to_string()),
        }
    }
}

impl From<OptionError> for Failure {
    fn from(error: OptionError) -> Self {
        bad_argument(error)
    }
}

thread_local! {
    static MESSAGE: RefCell<CString> = RefCell::default();
}

/// The body of every call that can fail. None changes a handle before its last step, so a panic
/// leaves them all sound.
pub fn guard(body: impl FnOnce() -> Result<()>) -> Code {
    let Failure(code, cause) = match catch_unwind(AssertUnwindSafe(body)) {
        Ok(Ok(())) => return Code::Ok,
        Ok(Err(failure)) => failure,
        Err(panic) => {
            let text = panic.downcast_ref::<String>().map(String::as_str);
            let text = text.or(panic.downcast_ref().copied()).unwrap_or("a panic");
            Failure(Code::InternalError, format!("internal error: {text}"))
        }
    };
    // A destructor may call in while the thread ends, when its storage is gone.
    _ = MESSAGE.try_with(|message| message.replace(CString::new(cause).unwrap_or_default()));
    code
}

/// Why the last call that failed on this thread did so, or "". The text lasts until the next
/// failure on this thread.
#[unsafe(no_mangle)]
pub extern "C" fn starcrown_message() -> *const c_char {
    let text = MESSAGE.try_with(|message| message.borrow().as_ptr());
    text.unwrap_or(c"".as_ptr())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn message() -> CString {
        MESSAGE.with_borrow(Clone::clone)
    }

    #[test]
    fn a_panic_becomes_a_code_and_a_message() {
        assert_eq!(guard(|| panic!("at {}", line!() > 0)), Code::InternalError);
        assert_eq!(*message(), *c"internal error: at true");
        assert_eq!(guard(|| panic!("plain")), Code::InternalError);
        assert_eq!(*message(), *c"internal error: plain");
    }

    #[test]
    fn each_thread_has_its_own_message() {
        guard(|| Err(bad_argument("here")));
        let there = std::thread::spawn(|| guard(|| Err(bad_argument("there"))));
        assert_eq!(there.join().unwrap(), Code::BadArgument);
        assert_eq!(*message(), *c"here");
    }
}
