//! What can go wrong, in words that a user can act on.

use std::any::Any;
use std::sync::Once;

pub type Result<T> = std::result::Result<T, Error>;

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum Error {
    /// An option that is out of range.
    #[error("{0}")]
    Argument(String),
    /// Observations that cannot be used.
    #[error("{0}")]
    Data(String),
    /// A model that cannot be built.
    #[error("{0}")]
    Model(String),
    /// Coefficients that break a condition of the model or the law.
    #[error("{0}")]
    Parameter(String),
    #[error("Interrupted before this result was computed.")]
    Interrupted,
    #[error("Internal error in rustgarch: {0}. Please report it, with the call that caused it.")]
    Internal(String),
}

impl Error {
    pub fn kind(&self) -> &'static str {
        match self {
            Self::Argument(_) => "argument",
            Self::Data(_) => "data",
            Self::Model(_) => "model",
            Self::Parameter(_) => "parameter",
            Self::Interrupted => "interrupted",
            Self::Internal(_) => "internal",
        }
    }

    pub fn from_panic(payload: &(dyn Any + Send)) -> Self {
        let owned = payload.downcast_ref::<String>().map(String::as_str);
        let text = owned.or(payload.downcast_ref::<&str>().copied());
        Self::Internal(text.unwrap_or("unknown cause").to_owned())
    }
}

/// Keeps panic reports off the console, for hosts that turn panics into [`Error::Internal`].
pub fn silence_panics() {
    static ONCE: Once = Once::new();
    ONCE.call_once(|| std::panic::set_hook(Box::new(|_| {})));
}
