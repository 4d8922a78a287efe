//! What the back end and the stepper may rely on in the Core that is emitted.

use miniml_core::shape::{Shape, Type};
use miniml_core::{Arith, Compared, Const, Decl, Equality, ExprKind, Numeric, Prim};

use crate::with_core;

/// The right side of the last declaration.
fn last_expr(text: &str) -> ExprKind {
    with_core(text, |program, unit| match unit.decls.last() {
        Some(&Decl::Val(_, expr)) => program.exprs[expr].kind.clone(),
        other => panic!("{other:?}"),
    })
}

fn last_prim(text: &str) -> Prim {
    match last_expr(text) {
        ExprKind::Prim(prim, _) => prim,
        other => panic!("{other:?}"),
    }
}

fn last_shape(text: &str) -> Shape {
    match last_expr(text) {
        ExprKind::Show(shape, _) => Shape::clone(&shape),
        other => panic!("{other:?}"),
    }
}

const SEALED: &str = "
    structure S :> sig eqtype t val x : t val add : t * t -> t val text : t -> string end =
      struct type t = word8 val x = 0w1 : t val add : t * t -> t = op + val text = show end ";

#[test]
fn primitives_survive_aliases_and_signatures() {
    let text = "structure A : sig val length : string -> int end = struct val length = size end
                val count = A.length val n = count \"a\"";
    assert_eq!(last_prim(text), Prim::StringSize);
    assert_eq!(with_core(text, |_, unit| unit.decls.len()), 1);
    let sum = last_prim(&format!("{SEALED} val y = S.add (S.x, S.x)"));
    assert_eq!(sum, Prim::Arith(Arith::Add, Numeric::Word(8)));
}

#[test]
fn equality_is_as_cheap_as_the_type_allows() {
    use Compared::*;
    use Equality::Whole;
    let triple = std::array::from_fn(|at| [ByIdentity, AsStrings, Structurally].get(at).copied());
    let functor = "functor F (eqtype t val x : t) = struct val b = x = x end structure A = F ";
    for (text, equality) in [
        ("datatype t = A | B val b = A = B".into(), Whole(ByIdentity)),
        (format!("{SEALED} val b = S.x = S.x"), Whole(ByIdentity)),
        (format!("{functor} (type t = string val x = \"\")"), Whole(AsStrings)),
        ("val b = (1 : int64) = 1".into(), Whole(AsInt64)),
        ("val b = [1] = []".into(), Whole(Structurally)),
        ("val p = (1, \"\", [1]) val b = p = p".into(), Equality::Record(triple)),
    ] {
        assert_eq!(last_prim(&text), Prim::Equal(equality), "{text}");
    }
}

#[test]
fn numbers_take_the_form_of_their_type() {
    for (text, constant) in [
        ("val x = ~0x10", Const::Int(-16)),
        ("val x = 0wx7FFFFFFFFFFFFFFF", Const::Word(-1)),
        ("val x : word8 = 0w255", Const::Word(255)),
        ("val x : intinf = ~18446744073709551616", Const::Big((-1i128 << 64).into())),
    ] {
        assert!(matches!(last_expr(text), ExprKind::Const(found) if found == constant), "{text}");
    }
}

#[test]
fn an_abstract_type_is_shown_only_by_its_own_structure() {
    assert_eq!(last_shape(&format!("{SEALED} val s = show S.x")).root, Type::Opaque);
    assert_eq!(last_shape(&format!("{SEALED} val s = S.text S.x")).root, Type::Word);
}

#[test]
fn a_sealed_datatype_keeps_the_order_and_layout_of_its_declaration() {
    let shape = last_shape(
        "structure S :> sig type u datatype t = B of u | A end =
           struct type u = int * int datatype t = A | B of u end
         val s = show S.A",
    );
    let constructors = shape.datatypes[0].constructors.iter();
    let found: Vec<_> = constructors.map(|c| (&*c.name, c.fields, c.argument.clone())).collect();
    assert_eq!(found, [("A", 0, None), ("B", 2, Some(Type::Opaque))]);
}
