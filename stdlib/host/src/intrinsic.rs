//! The functions that an engine answers itself, because they concern its own heap.
//!
//! They are named and called as host functions are, and a released name never changes its meaning.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Intrinsic {
    /// `'a * 'a -> bool`: whether both are one object, or one small number or constant.
    Same,
    /// `'a -> 'a weak`: a reference that does not keep its target alive.
    WeakNew,
    /// `'a weak -> 'a list`: the target, unless it has been collected.
    WeakGet,
    /// `unit -> unit`: frees all that is unreachable.
    Collect,
    /// `bool -> unit`: whether each full collection is reported on standard error.
    ReportCollections,
    /// `unit -> int * int * int * int * int`: the bytes allocated and promoted so far, the numbers
    /// of minor and of major collections, and the nanoseconds that those have taken.
    HeapCounts,
}

impl Intrinsic {
    pub fn named(name: &str) -> Option<Self> {
        Some(match name {
            "heap_same" => Self::Same,
            "heap_weak_new" => Self::WeakNew,
            "heap_weak_get" => Self::WeakGet,
            "heap_collect" => Self::Collect,
            "heap_report_collections" => Self::ReportCollections,
            "heap_counts" => Self::HeapCounts,
            _ => return None,
        })
    }

    pub fn arity(self) -> usize {
        match self {
            Self::Collect | Self::HeapCounts => 0,
            Self::WeakNew | Self::WeakGet | Self::ReportCollections => 1,
            Self::Same => 2,
        }
    }
}

/// What the name of a host function stands for.
#[derive(Clone, Copy, Debug)]
pub enum Linked {
    Host(crate::HostFunction),
    Intrinsic(Intrinsic),
}

impl Linked {
    pub fn find(host: &crate::Host, name: &str) -> Option<Self> {
        host.link(name).map(Self::Host).or_else(|| Intrinsic::named(name).map(Self::Intrinsic))
    }

    pub fn arity(self) -> usize {
        match self {
            Self::Host(function) => function.arity(),
            Self::Intrinsic(intrinsic) => intrinsic.arity(),
        }
    }
}
