//! serde on trees: reading any type from one, and building one from any type.

mod access;
mod buffered;
mod de;
mod ser;

use std::fmt::Display;

pub use de::{Limits, deserialize};
pub use ser::serialize;

use crate::error::Error;

impl serde::de::Error for Error {
    fn custom<T: Display>(message: T) -> Self {
        Self::new(message.to_string())
    }
}

impl serde::ser::Error for Error {
    fn custom<T: Display>(message: T) -> Self {
        Self::new(message.to_string())
    }
}
