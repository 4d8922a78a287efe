//! Macros that turn what the loader finds as it runs, the forms and the number of operands, into
//! the type of an op.

/// Emits an op with each of the named variables, which are `Form`s, at the type of its form.
macro_rules! specialise {
    ($this:ident, $($rest:tt)*) => {
        specialise!($this.emit, $($rest)*)
    };
    ($this:ident.$emit:ident, [] => $op:expr) => {{
        let op = $op;
        $this.$emit(op)
    }};
    ($this:ident.$emit:ident, [$first:ident $($rest:ident)*] => $op:expr) => {
        match $first {
            Form::Acc($first) => specialise!($this.$emit, [$($rest)*] => $op),
            Form::Reg($first) => specialise!($this.$emit, [$($rest)*] => $op),
            Form::Imm($first) => specialise!($this.$emit, [$($rest)*] => $op),
        }
    };
}

/// Emits an op whose fields are written as usual, except that each one after `;` is specialised:
/// it is a variable that holds an operand, and `$form` finds its form.
macro_rules! emit {
    ($this:ident.$form:ident, $op:ident {
        dst: $dst:expr $(, $field:ident $(: $value:expr)?)*; $($operand:ident),*
    }) => {{
        $(let $operand = $this.$form($operand);)*
        specialise!($this.emit_result, [$($operand)*] => $op {
            dst: $dst, $($field $(: $value)?,)* $($operand),*
        })
    }};
    ($this:ident.$form:ident, $op:ident {
        $($field:ident $(: $value:expr)?),*; $($operand:ident),*
    }) => {{
        $(let $operand = $this.$form($operand);)*
        specialise!($this, [$($operand)*] => $op { $($field $(: $value)?,)* $($operand),* })
    }};
}

/// Emits an op that takes each operand after `;` in any form.
macro_rules! emit_any {
    ($this:ident, $op:ident $(::<$parameter:tt>)? {
        $($field:ident $(: $value:expr)?),*; $($operand:ident),*
    }) => {{
        $(let $operand = $this.any($operand);)*
        let op = $op $(::<$parameter>)? { $($field $(: $value)?,)* $($operand),* };
        $this.emit(op)
    }};
}

/// Evaluates `$body` with `$n` as a constant equal to `$count`, or else `$otherwise`.
macro_rules! with_count {
    ($count:expr, $n:ident in [$($value:literal)*] => $body:expr, _ => $otherwise:expr) => {
        match $count {
            $($value => {
                const $n: usize = $value;
                $body
            })*
            _ => $otherwise,
        }
    };
}
