//! serde on trees: reading any type from one, and building one from any type.

mod access;
mod buffered;
mod de;
mod deserializer;
mod ser;

use std::fmt::Display;

pub use de::deserialize;
pub use deserializer::Limits;
pub use ser::serialize;

use crate::text::Error;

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
