//! Prints the core language with brackets round every compound phrase, to show how it was read.

use miniml_syntax::ast::*;

pub fn program(program: &Program<'_>) -> String {
    join(program.items, " ", |item| {
        let text = match &item.kind {
            ItemKind::Dec(declaration) => dec(declaration),
            ItemKind::Exp { exp: expression, .. } => exp(expression),
        };
        if item.semicolon { text + ";" } else { text }
    })
}

fn join<T>(items: &[T], separator: &str, show: impl Fn(&T) -> String) -> String {
    items.iter().map(show).collect::<Vec<_>>().join(separator)
}

fn dec(declaration: &Dec<'_>) -> String {
    let scoped = |tyvars: TyVars<'_>| join(tyvars.unguarded, "", |id| format!("{} ", id.name));
    match declaration.kind {
        DecKind::Val(tyvars, binds) => {
            let binds = join(binds, " and ", |bind| {
                let rec = if bind.recursive { "rec " } else { "" };
                format!("{rec}{} = {}", pat(&bind.pat), exp(&bind.exp))
            });
            format!("val {}{binds}", scoped(tyvars))
        }
        DecKind::Fun(tyvars, binds) => {
            let binds = join(binds, " and ", |bind| {
                join(bind.clauses, " | ", |clause| {
                    let args = join(clause.args, " ", pat);
                    format!("{} {args} = {}", bind.name.name, exp(&clause.body))
                })
            });
            format!("fun {}{binds}", scoped(tyvars))
        }
        _ => "dec".into(),
    }
}

fn exp(expression: &Exp<'_>) -> String {
    let rules = |all: &[Rule<'_>]| {
        join(all, " | ", |rule| format!("{} => {}", pat(&rule.pat), exp(&rule.body)))
    };
    let binder = |binder: &Binder<'_>| match binder.ty {
        Some(annotation) => format!("{} : {}", binder.var.name, ty(annotation)),
        None => binder.var.name.into(),
    };
    let compound = match expression.kind {
        ExpKind::Literal(constant) => return literal(constant),
        ExpKind::Var(id) => return id.to_string(),
        ExpKind::Selector(label) => return format!("#{}", label.name),
        ExpKind::Record(fields) => return record(fields, " = ", exp),
        ExpKind::List(elements) => return format!("[{}]", join(elements, ", ", exp)),
        ExpKind::Vector(elements) => return format!("#[{}]", join(elements, ", ", exp)),
        ExpKind::IfBound(name, a, b) => {
            format!("if {} bound {} else {}", name.name, exp(a), exp(b))
        }
        ExpKind::Tuple(components) => join(components, ", ", exp),
        ExpKind::Sequence(steps) => join(steps, "; ", exp),
        ExpKind::Let(decs, body) => format!("let {} in {}", join(decs, " ", dec), exp(body)),
        ExpKind::App(function, argument) => format!("{} {}", exp(function), exp(argument)),
        ExpKind::Infix(left, op, right) => format!("{} {} {}", exp(left), op.name, exp(right)),
        ExpKind::Typed(inner, annotation) => format!("{} : {}", exp(inner), ty(annotation)),
        ExpKind::AndAlso(left, right) => format!("{} andalso {}", exp(left), exp(right)),
        ExpKind::OrElse(left, right) => format!("{} orelse {}", exp(left), exp(right)),
        ExpKind::Handle(body, all) => format!("{} handle {}", exp(body), rules(all)),
        ExpKind::Raise(packet) => format!("raise {}", exp(packet)),
        ExpKind::If(a, b, c) => format!("if {} then {} else {}", exp(a), exp(b), exp(c)),
        ExpKind::While(test, body) => format!("while {} do {}", exp(test), exp(body)),
        ExpKind::Case(subject, all) => format!("case {} of {}", exp(subject), rules(all)),
        ExpKind::Fn(all) => format!("fn {}", rules(all)),
        ExpKind::Lam(x, body) => format!("lam {}. {}", binder(x), exp(body)),
        ExpKind::Fix(x, body) => format!("fix {}. {}", binder(x), exp(body)),
        ExpKind::LetName(x, a, b) => format!("let name {} = {} in {}", binder(x), exp(a), exp(b)),
        ExpKind::LetCc(k, body) => format!("letcc {} in {}", binder(k), exp(body)),
        ExpKind::Min(x, from, test) => format!("min {} >= {}. {}", binder(x), exp(from), exp(test)),
        ExpKind::Prim(name, _) | ExpKind::Host(name, _) => name.name.into(),
    };
    format!("({compound})")
}

fn pat(pattern: &Pat<'_>) -> String {
    let compound = match pattern.kind {
        PatKind::Wildcard => return "_".into(),
        PatKind::Literal(constant) => return literal(constant),
        PatKind::Var(id) => return id.to_string(),
        PatKind::Record { fields, flexible } => {
            return record(fields, " = ", pat) + if flexible { "..." } else { "" };
        }
        PatKind::List(elements) => return format!("[{}]", join(elements, ", ", pat)),
        PatKind::Vector(elements) => return format!("#[{}]", join(elements, ", ", pat)),
        PatKind::Or(alternatives) => join(alternatives, " | ", pat),
        PatKind::Tuple(components) => join(components, ", ", pat),
        PatKind::Construct(constructor, argument) => format!("{constructor} {}", pat(argument)),
        PatKind::Infix(left, op, right) => format!("{} {} {}", pat(left), op.name, pat(right)),
        PatKind::Typed(inner, annotation) => format!("{} : {}", pat(inner), ty(annotation)),
        PatKind::Layered(id, None, inner) => format!("{} as {}", id.name, pat(inner)),
        PatKind::Layered(id, Some(t), inner) => {
            format!("{} : {} as {}", id.name, ty(t), pat(inner))
        }
    };
    format!("({compound})")
}

fn ty(annotation: &Ty<'_>) -> String {
    match annotation.kind {
        TyKind::Var(id) => id.name.into(),
        TyKind::Record(fields) => record(fields, " : ", ty),
        TyKind::Tuple(components) => format!("({})", join(components, " * ", ty)),
        TyKind::Con([], name) => name.to_string(),
        TyKind::Con(arguments, name) => format!("({} {name})", join(arguments, ", ", ty)),
        TyKind::Arrow(from, to) => format!("({} -> {})", ty(from), ty(to)),
    }
}

fn record<T>(fields: &[Field<'_, T>], sign: &str, show: fn(&T) -> String) -> String {
    let field = |field: &Field<'_, T>| format!("{}{sign}{}", field.label.name, show(&field.value));
    format!("{{{}}}", join(fields, ", ", field))
}

fn literal(constant: Literal<'_>) -> String {
    let value = |number: Number<'_>| i128::from_str_radix(number.digits, number.radix.into());
    match constant {
        Literal::Int(n) => format!("{}{}", if n.negative { "~" } else { "" }, value(n).unwrap()),
        Literal::Word(n) => format!("0w{}", value(n).unwrap()),
        Literal::Real(real, _) => format!("{real:?}"),
        Literal::Char(byte) => format!("#{byte}"),
        Literal::String(bytes) => format!("{bytes:?}"),
    }
}
