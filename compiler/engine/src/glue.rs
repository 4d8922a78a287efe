//! The ML side of a call between the languages, written from the Rust types.
//!
//! It builds values from the queue's scalars and takes them apart again, in the order that
//! [`Marshal`](crate::value::Marshal) uses. It is checked like any other code, so a call is well
//! typed or refused, and Rust never needs to know how the machine holds a value.

use crate::value::Type;

/// The host function that gives the queue's first scalar.
pub const TAKE: &str = "bridge_take";
// The host functions that add a scalar to the queue.
pub const PUT_INT: &str = "bridge_put_int";
pub const PUT_REAL: &str = "bridge_put_real";
pub const PUT_STRING: &str = "bridge_put_string";

/// Sends the value of `it` to Rust.
pub fn result(ty: &Type) -> String {
    format!("val () = {} it", writer(ty))
}

/// Applies `it` to a value from Rust, and sends back the result.
pub fn call(argument: &Type, result: &Type) -> String {
    format!("val () = {} (it ({} ()))", writer(result), reader(argument))
}

/// Declares `name` as the host function `host`. That takes its argument from the queue, and leaves
/// there its result if it says `true`, or else a message.
pub fn import(name: &str, host: &str, argument: &Type, result: &Type) -> String {
    let [write, read, message] = [writer(argument), reader(result), reader(&Type::String)];
    let invoke = format!("(_host \"{host}\" : unit -> bool) ()");
    format!(
        "val op {name} = fn x => ({write} x; if {invoke} then {read} () else raise Fail ({message} ()))"
    )
}

/// An expression of type `unit -> ty`.
fn reader(ty: &Type) -> String {
    let flag = || reader(&Type::Bool);
    match ty {
        Type::Unit => "(fn () => ())".to_owned(),
        Type::Bool | Type::Int | Type::Real | Type::String => {
            format!("(_host \"{TAKE}\" : unit -> {ty})")
        }
        Type::Option(contents) => {
            format!("(fn () => if {} () then SOME ({} ()) else NONE)", flag(), reader(contents))
        }
        Type::List(element) => format!(
            "(fn () => let fun more xs = if {} () then more ({} () :: xs) else rev xs in more [] end)",
            flag(),
            reader(element)
        ),
        Type::Tuple(fields) => {
            let reads: Vec<_> = fields.iter().map(|field| reader(field) + " ()").collect();
            format!("(fn () => ({}))", reads.join(", "))
        }
    }
}

/// An expression of type `ty -> unit`.
fn writer(ty: &Type) -> String {
    let flag = || writer(&Type::Bool);
    let host = |name| format!("(_host \"{name}\" : {ty} -> unit)");
    match ty {
        Type::Unit => "(fn () => ())".to_owned(),
        Type::Bool | Type::Int => host(PUT_INT),
        Type::Real => host(PUT_REAL),
        Type::String => host(PUT_STRING),
        Type::Option(contents) => {
            format!(
                "(fn NONE => {0} false | SOME x => ({0} true; {1} x))",
                flag(),
                writer(contents)
            )
        }
        Type::List(element) => format!(
            "(fn xs => (app (fn x => ({0} true; {1} x)) xs; {0} false))",
            flag(),
            writer(element)
        ),
        Type::Tuple(fields) => {
            let names: Vec<_> = (0..fields.len()).map(|index| format!("x{index}")).collect();
            let write = |(field, name)| format!("{} {name}", writer(field));
            let writes: Vec<_> = fields.iter().zip(&names).map(write).collect();
            format!("(fn ({}) => ({}))", names.join(", "), writes.join("; "))
        }
    }
}
