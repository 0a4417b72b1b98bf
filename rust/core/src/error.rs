//! The ways in which a call can fail.

#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum Error {
    /// A bad argument. Its name stands apart, since the command knows it by a flag.
    #[error("{argument} {problem}")]
    Argument { argument: String, problem: String },
    /// Bad input, for which no single argument is to blame.
    #[error("{0}")]
    Input(String),
    /// The caller asked the work to stop.
    #[error("interrupted")]
    Interrupted,
}

pub type Result<T> = std::result::Result<T, Error>;

/// The error `argument => "problem"`, or just `"problem"`. The problem is formatted.
macro_rules! mistake {
    ($argument:expr => $($problem:tt)+) => {
        $crate::Error::Argument { argument: $argument.into(), problem: format!($($problem)+) }
    };
    ($($problem:tt)+) => {
        $crate::Error::Input(format!($($problem)+))
    };
}

/// Returns that `mistake!` unless the condition holds.
macro_rules! ensure {
    ($condition:expr, $($mistake:tt)+) => {
        let holds: bool = $condition;
        if !holds {
            return Err($crate::error::mistake!($($mistake)+));
        }
    };
}
pub(crate) use {ensure, mistake};
