//! What a declaration binds, and what it mentions. Neither walk takes any host stack.

use crate::{Decl, Exception, ExprId, ExprKind, PatId, PatKind, Prim, Program, Rule, VarId};

/// Something that a declaration uses.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mention<'p> {
    /// A variable, free or not. It is `delayed` if it may be read after the declaration has run,
    /// as in the body of a function.
    Var {
        var: VarId,
        delayed: bool,
    },
    Prim(Prim),
    Host(&'p str),
}

#[derive(Clone, Copy)]
enum Node {
    Expr(ExprId),
    Pat(PatId),
}

/// The variables that are in scope after `decl` and were not before it.
pub fn binders(program: &Program, decl: &Decl) -> Vec<VarId> {
    match decl {
        Decl::Val(pat, _) => pattern_variables(program, *pat),
        Decl::Rec(functions) => functions.iter().map(|&(var, _)| var).collect(),
        Decl::Exception(var, _) => vec![*var],
    }
}

/// Each variable that `pat` binds, once.
pub fn pattern_variables(program: &Program, pat: PatId) -> Vec<VarId> {
    let (mut pending, mut bound) = (vec![pat], Vec::new());
    while let Some(pat) = pending.pop() {
        let kind = &program.pats[pat].kind;
        if let PatKind::Var(var) | PatKind::As(var, _) = kind {
            bound.push(*var);
        }
        match kind {
            PatKind::Or(alternatives) => pending.extend(alternatives.first()),
            _ => subpatterns(kind, |pat| pending.push(pat)),
        }
    }
    bound
}

/// Visits each use of a variable, a primitive or a host function in `decl`, in no particular order.
pub fn mentions<'p>(program: &'p Program, decl: &Decl, mut visit: impl FnMut(Mention<'p>)) {
    let mut pending = Vec::new();
    parts_of_decl(decl, &mut |node| pending.push((node, false)));
    while let Some((node, delayed)) = pending.pop() {
        match node {
            Node::Pat(pat) => {
                let kind = &program.pats[pat].kind;
                if let PatKind::Packet(Exception::Declared(var), _) = *kind {
                    visit(Mention::Var { var, delayed });
                }
                subpatterns(kind, |pat| pending.push((Node::Pat(pat), delayed)));
            }
            Node::Expr(expr) => {
                let kind = &program.exprs[expr].kind;
                match *kind {
                    ExprKind::Var(var) | ExprKind::Packet(Exception::Declared(var), _) => {
                        visit(Mention::Var { var, delayed });
                    }
                    ExprKind::Prim(prim, _) => visit(Mention::Prim(prim)),
                    ExprKind::Host(ref name, _) => visit(Mention::Host(name)),
                    _ => {}
                }
                let delays =
                    matches!(kind, ExprKind::Fn(..) | ExprKind::Fix(..) | ExprKind::LetName(..));
                parts_of_expr(kind, &mut |node| pending.push((node, delayed || delays)));
            }
        }
    }
}

fn subpatterns(kind: &PatKind, mut visit: impl FnMut(PatId)) {
    match kind {
        PatKind::Any | PatKind::Var(_) | PatKind::Const(_) => {}
        PatKind::As(_, inner) | PatKind::Ref(inner) | PatKind::Vector(inner) => visit(*inner),
        PatKind::Or(alternatives) => alternatives.iter().copied().for_each(visit),
        PatKind::Record { fields, .. } => fields.iter().for_each(|&(_, field)| visit(field)),
        PatKind::Construct(_, argument) | PatKind::Packet(_, argument) => {
            argument.iter().copied().for_each(visit);
        }
    }
}

fn parts_of_decl(decl: &Decl, visit: &mut impl FnMut(Node)) {
    match decl {
        Decl::Val(pat, expr) => [Node::Pat(*pat), Node::Expr(*expr)].into_iter().for_each(visit),
        Decl::Rec(functions) => functions.iter().for_each(|&(_, expr)| visit(Node::Expr(expr))),
        Decl::Exception(..) => {}
    }
}

fn parts_of_expr(kind: &ExprKind, visit: &mut impl FnMut(Node)) {
    let (exprs, rules): (&[ExprId], &[Rule]) = match kind {
        ExprKind::Const(_) | ExprKind::Var(_) => return,
        ExprKind::Fn(_, only)
        | ExprKind::Fix(_, only)
        | ExprKind::Show(_, only)
        | ExprKind::Raise(only)
        | ExprKind::Select { record: only, .. } => (&[*only], &[]),
        ExprKind::App(first, second)
        | ExprKind::While(first, second)
        | ExprKind::LetName(_, first, second)
        | ExprKind::Min { from: first, test: second, .. } => (&[*first, *second], &[]),
        ExprKind::If(test, yes, no) => (&[*test, *yes, *no], &[]),
        ExprKind::Prim(_, all)
        | ExprKind::Host(_, all)
        | ExprKind::Record(all, _)
        | ExprKind::List(all) => (all, &[]),
        ExprKind::Construct(_, argument) | ExprKind::Packet(_, argument) => {
            (argument.as_slice(), &[])
        }
        ExprKind::Let(decls, body) => {
            decls.iter().for_each(|decl| parts_of_decl(decl, visit));
            (&[*body], &[])
        }
        ExprKind::Case(subjects, rules) => (subjects, rules),
        ExprKind::Handle(body, rules) => (&[*body], rules),
    };
    exprs.iter().for_each(|&expr| visit(Node::Expr(expr)));
    for Rule { pats, body } in rules {
        pats.iter().for_each(|&pat| visit(Node::Pat(pat)));
        visit(Node::Expr(*body));
    }
}
