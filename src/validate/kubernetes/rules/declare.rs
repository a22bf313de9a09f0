//! Short ways to give the `cel` crate a type or a function.

use cel::ExecutionError;
use cel::common::types::{CelBool, CelDouble, CelInt, CelList, CelOptional, CelString};
use cel::common::value::Val;

/// What a function may return.
pub trait IntoVal<'v> {
    fn into_val(self) -> Box<dyn Val + 'v>;
}

macro_rules! into_val_through {
    ($($plain:ty => $wrapper:ty),*) => {$(
        impl<'v> IntoVal<'v> for $plain {
            fn into_val(self) -> Box<dyn Val + 'v> {
                Box::new(<$wrapper>::from(self))
            }
        }
    )*};
}
into_val_through!(bool => CelBool, i64 => CelInt, f64 => CelDouble, String => CelString<'v>);

impl<'v> IntoVal<'v> for Box<dyn Val + 'v> {
    fn into_val(self) -> Self {
        self
    }
}

impl<'v, T: IntoVal<'v>> IntoVal<'v> for Vec<T> {
    fn into_val(self) -> Box<dyn Val + 'v> {
        Box::new(CelList::from(self.into_iter().map(T::into_val).collect::<Vec<_>>()))
    }
}

impl<'v, T: IntoVal<'v>> IntoVal<'v> for Option<T> {
    fn into_val(self) -> Box<dyn Val + 'v> {
        Box::new(self.map_or_else(CelOptional::none, |value| CelOptional::of(value.into_val())))
    }
}

/// An error that the server would raise too.
pub fn failure(message: impl ToString) -> ExecutionError {
    ExecutionError::function_error("", message)
}

pub fn not_a(what: &str, text: &str) -> ExecutionError {
    failure(format!("{} is not a valid {what}", crate::text::quoted(text)))
}

pub fn wrong_type(found: &dyn Val) -> ExecutionError {
    ExecutionError::no_such_overload("the call", vec![found.get_type().name().to_owned()])
}

/// Makes a CEL value of a type that is `Clone` and `PartialEq`. Further methods of `Val` may follow.
macro_rules! value_type {
    ($name:ty, $cel_type:expr $(, $method:item)*) => {
        impl cel::common::value::Val for $name {
            fn get_type(&self) -> &cel::common::types::Type {
                Self::cel_type()
            }

            fn cel_type() -> &'static cel::common::types::Type {
                static TYPE: cel::common::types::Type = $cel_type;
                &TYPE
            }

            fn equals(&self, other: &dyn cel::common::value::Val) -> bool {
                other.downcast_ref::<Self>() == Some(self)
            }

            fn clone_as_boxed<'v>(&self) -> Box<dyn cel::common::value::Val + 'v> {
                Box::new(self.clone())
            }

            fn as_any(&self) -> Option<&dyn std::any::Any> {
                Some(self)
            }

            $($method)*
        }

        impl cel::common::value::StaticVal for $name {}

        impl<'v> super::declare::IntoVal<'v> for $name {
            fn into_val(self) -> Box<dyn cel::common::value::Val + 'v> {
                Box::new(self)
            }
        }
    };
}
pub(super) use value_type;

/// Declares overloads, each as `function "name"(a: A) => body;` or `method "name"(this: T, a: A) => body;`.
/// An argument of the type `dyn` takes any value, and a body may use `?`.
macro_rules! overloads {
    ($env:expr; $($style:ident $name:literal ($($argument:ident: $kind:tt),*) => $body:expr;)*) => {$(
        let types: Vec<cel::common::types::Type> = vec![$(overloads!(@type $kind)),*];
        let call: cel::common::functions::Function = |_arguments| {
            let [$($argument),*] = &_arguments[..] else { return Err(cel::ExecutionError::MissingArgumentOrTarget) };
            $(let $argument = overloads!(@cast $kind $argument);)*
            Ok(super::declare::IntoVal::into_val($body).into())
        };
        overloads!(@$style $env, $name, concat!($name, stringify!($style $($kind)*)), types, call);
    )*};
    (@type dyn) => { cel::common::types::DYN_TYPE };
    (@type $kind:ty) => { <$kind as cel::common::value::Val>::cel_type().to_owned() };
    (@cast dyn $value:ident) => { $value.as_ref() };
    (@cast $kind:tt $value:ident) => {
        $value.downcast_ref::<$kind>().ok_or_else(|| super::declare::wrong_type($value.as_ref()))?
    };
    (@function $env:expr, $name:expr, $id:expr, $types:ident, $call:expr) => {
        $env.add_overload($name, $id, $types, $call)?
    };
    (@method $env:expr, $name:expr, $id:expr, $types:ident, $call:expr) => {
        let mut others = $types;
        $env.add_member_overload($name, $id, others.remove(0), others, $call)?
    };
}
pub(super) use overloads;
