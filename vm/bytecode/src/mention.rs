//! What operands name, in one form for every instruction, so that an analysis has a case for each
//! kind of operand and none for each opcode.

use crate::operand::*;

/// One thing that an operand names.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mention {
    Reads(u32, Representation),
    Writes(u32, Representation),
    Window(Window),
    Leading(Leading),
    Int(i64),
    Label(Label),
    Function(FunctionId),
    Constant(ConstantId),
    Host(HostId),
    Global(GlobalId),
}

pub(crate) trait Mentions {
    #[inline]
    fn mentions(&self, _visit: &mut impl FnMut(Mention)) {}

    #[inline]
    fn map_labels(&mut self, _image: &mut impl FnMut(Label) -> Label) {}
}

impl Mentions for u32 {}
impl Mentions for i64 {}

macro_rules! single_mentions {
    ($($type:ty: $operand:pat => $mention:expr;)*) => {$(
        impl Mentions for $type {
            #[inline]
            fn mentions(&self, visit: &mut impl FnMut(Mention)) {
                let $operand = *self;
                visit($mention);
            }
        }
    )*};
}

single_mentions! {
    Def: Def(register) => Mention::Writes(register, Representation::Value);
    RealDef: RealDef(register) => Mention::Writes(register, Representation::Real);
    LongDef: LongDef(register) => Mention::Writes(register, Representation::Long);
    Window: window => Mention::Window(window);
    Leading: arguments => Mention::Leading(arguments);
    FunctionId: id => Mention::Function(id);
    HostId: id => Mention::Host(id);
    GlobalId: id => Mention::Global(id);
    Operand: operand => match operand {
        Operand::Register(register) => Mention::Reads(register, Representation::Value),
        Operand::Int(number) => Mention::Int(number),
        Operand::Constant(id) => Mention::Constant(id),
    };
}

impl Mentions for RealOperand {
    #[inline]
    fn mentions(&self, visit: &mut impl FnMut(Mention)) {
        if let Self::Register(register) = *self {
            visit(Mention::Reads(register, Representation::Real));
        }
    }
}

impl Mentions for LongOperand {
    #[inline]
    fn mentions(&self, visit: &mut impl FnMut(Mention)) {
        if let Self::Register(register) = *self {
            visit(Mention::Reads(register, Representation::Long));
        }
    }
}

impl Mentions for Label {
    #[inline]
    fn mentions(&self, visit: &mut impl FnMut(Mention)) {
        visit(Mention::Label(*self));
    }

    #[inline]
    fn map_labels(&mut self, image: &mut impl FnMut(Label) -> Label) {
        *self = image(*self);
    }
}

impl<T: Mentions> Mentions for Vec<T> {
    fn mentions(&self, visit: &mut impl FnMut(Mention)) {
        self.iter().for_each(|item| item.mentions(visit));
    }

    fn map_labels(&mut self, image: &mut impl FnMut(Label) -> Label) {
        self.iter_mut().for_each(|item| item.map_labels(image));
    }
}
