//! The ops: what the loader translates instructions into.
//!
//! A common op is generic in how it finds its operands, so that the loader can choose a form that
//! tests nothing as it runs. Every op checks what the verifier cannot: that a value is of the kind
//! and the size that the op needs.

mod apply;
mod array;
mod big;
mod branch;
mod bytes;
mod call;
mod continuation;
mod count;
mod data;
mod digits;
mod equality;
mod exception;
mod host;
mod integer;
mod intrinsic;
mod long;
mod operand;
mod real;
mod real_array;
mod show;
mod toll;

pub use self::{
    apply::*, array::*, big::*, branch::*, bytes::*, call::*, continuation::*, count::*, data::*,
    equality::*, exception::*, host::*, integer::*, intrinsic::*, long::*, operand::*, real::*,
    real_array::*, show::*, toll::*,
};

/// Declares ops that run wholly out of line, each by its fields and the body of its service. The
/// body must keep the contract of [`Op`](crate::machine::Op).
macro_rules! services {
    ($(
        $(#[$doc:meta])*
        $name:ident { $($field:ident: $type:ty),* } => |$state:ident| $body:block
    )*) => {$(
        $(#[$doc])*
        pub struct $name {
            $(pub $field: $type,)*
        }

        // SAFETY: the body given to this macro keeps the contract.
        unsafe impl $crate::machine::Op for $name {
            const CALLABLE: Option<$crate::machine::Callable> =
                Some($crate::machine::callable::<Self>);

            #[inline(always)]
            fn run(&self, _: &mut $crate::machine::Machine) -> $crate::machine::Step {
                $crate::machine::served(self)
            }
        }

        impl $crate::machine::Service for $name {
            #[inline]
            fn serve(
                &self,
                $state: &mut $crate::machine::Serving,
            ) -> Result<Option<$crate::code::Pc>, $crate::machine::Stop> {
                let Self { $($field),* } = *self;
                $body
            }
        }
    )*};
}
use services;

/// Declares fast ops, each by its operand parameters, its fields and its body. In the body, a field
/// is a variable of the same name. The body must keep the contract of [`Op`](crate::machine::Op).
macro_rules! ops {
    ($(
        $(#[$doc:meta])*
        $name:ident $(<$($parameter:ident: $bound:path),*>)? { $($field:ident: $type:ty),* }
            => |$m:pat_param| $body:block
    )*) => {$(
        $(#[$doc])*
        pub struct $name $(<$($parameter),*>)? {
            $(pub $field: $type,)*
        }

        // SAFETY: the body given to this macro keeps the contract.
        unsafe impl $(<$($parameter: $bound),*>)? $crate::machine::Op
            for $name $(<$($parameter),*>)?
        {
            #[inline(always)]
            fn run(&self, $m: &mut $crate::machine::Machine) -> $crate::machine::Step {
                let Self { $($field),* } = self;
                $body
            }
        }
    )*};
}
use ops;
