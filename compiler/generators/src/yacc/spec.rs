//! Reads a `.grm` file, up to its first error of syntax. Names are left as they are written.

use crate::cursor::{Cursor, Excerpt};
use crate::problem::{Place, Problem, ProblemKind};

#[derive(Default)]
pub struct Spec<'s> {
    pub declarations: Excerpt<'s>,
    pub name: Excerpt<'s>,
    pub position_type: Excerpt<'s>,
    pub terminals: Vec<Declared<'s>>,
    pub nonterminals: Vec<Declared<'s>>,
    pub start: Option<Excerpt<'s>>,
    pub header: Option<Excerpt<'s>>,
    pub token_sig_info: Option<Excerpt<'s>>,
    /// The pattern, in its parentheses, and the type.
    pub argument: Option<(Excerpt<'s>, Excerpt<'s>)>,
    pub end_of_parse: Vec<Excerpt<'s>>,
    pub no_shift: Vec<Excerpt<'s>>,
    pub keywords: Vec<Excerpt<'s>>,
    /// From the loosest to the tightest.
    pub precedences: Vec<(Associativity, Vec<Excerpt<'s>>)>,
    /// Of `%prefer`, `%subst` and `%change`.
    pub changes: Vec<Change<Excerpt<'s>>>,
    /// A terminal, and the code of its value.
    pub values: Vec<(Excerpt<'s>, Excerpt<'s>)>,
    pub is_pure: bool,
    pub is_verbose: bool,
    pub has_no_defaults: bool,
    /// There is at least one.
    pub clauses: Vec<Clause<'s>>,
    /// The `%%` before the rules, which stands for them all.
    pub rules_mark: Place,
}

#[derive(Clone, Copy)]
pub struct Declared<'s> {
    pub name: Excerpt<'s>,
    pub value_type: Option<Excerpt<'s>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Associativity {
    Left,
    Right,
    Neither,
}

/// A repair to prefer: that these terminals be replaced by those.
pub struct Change<T> {
    pub old: Vec<T>,
    pub new: Vec<T>,
}

pub struct Clause<'s> {
    pub left: Excerpt<'s>,
    pub right: Vec<Excerpt<'s>>,
    pub precedence: Option<Excerpt<'s>>,
    pub action: Excerpt<'s>,
}

const REQUIRED: [&str; 4] = ["%name", "%term", "%nonterm", "%pos"];
const SINGLE: [&str; 4] = ["%start", "%header", "%arg", "%token_sig_info"];

pub fn parse<'s>(text: &'s str, warnings: &mut Vec<Problem>) -> Result<Spec<'s>, Problem> {
    let cursor = &mut Cursor::new(text);
    let mut spec = Spec { declarations: cursor.user_declarations()?, ..Spec::default() };
    let mut given: Vec<Excerpt<'s>> = Vec::new();
    while !cursor.accept("%%")? {
        let directive = cursor.directive().ok_or_else(|| cursor.expected("a directive or `%%`"))?;
        if let Some(first) = given.iter().find(|it| it.text == directive.text) {
            let message = format!("this second `{}` is ignored", directive.text);
            let warning = Problem::new(ProblemKind::Suspicious, directive.place(), message);
            warnings.push(warning.with_related(first.place(), "this is the first"));
            declaration(directive, cursor, &mut Spec::default())?;
            continue;
        }
        if REQUIRED.contains(&directive.text) || SINGLE.contains(&directive.text) {
            given.push(directive);
        }
        declaration(directive, cursor, &mut spec)?;
    }
    spec.rules_mark = cursor.position() - 2..cursor.position();
    if let Some(missing) = REQUIRED.iter().find(|&&name| given.iter().all(|it| it.text != name)) {
        let message = format!("a `{missing}` must come before the rules");
        return Err(Problem::malformed(spec.rules_mark, message));
    }
    while spec.clauses.is_empty() || cursor.peek().is_some() {
        let left = cursor.name("a rule")?;
        cursor.require(":")?;
        spec.clauses.extend(separated(cursor, |cursor| clause(left, cursor))?);
    }
    Ok(spec)
}

fn declaration<'s>(
    directive: Excerpt<'s>,
    cursor: &mut Cursor<'s>,
    spec: &mut Spec<'s>,
) -> Result<(), Problem> {
    match directive.text {
        "%name" => spec.name = cursor.name("the name of the parser")?,
        "%pos" => spec.position_type = ml_type(cursor)?,
        "%term" => spec.terminals = separated(cursor, declared)?,
        "%nonterm" => spec.nonterminals = separated(cursor, declared)?,
        "%start" => spec.start = Some(cursor.name("a nonterminal")?),
        "%header" => spec.header = Some(cursor.code("the header")?.inside()),
        "%token_sig_info" => spec.token_sig_info = Some(cursor.code("specifications")?.inside()),
        "%arg" => {
            let pattern = cursor.code("a pattern")?;
            cursor.require(":")?;
            spec.argument = Some((pattern, ml_type(cursor)?));
        }
        "%eop" => spec.end_of_parse.extend(cursor.names()?),
        "%noshift" => spec.no_shift.extend(cursor.names()?),
        "%keyword" => spec.keywords.extend(cursor.names()?),
        "%left" => spec.precedences.push((Associativity::Left, cursor.names()?)),
        "%right" => spec.precedences.push((Associativity::Right, cursor.names()?)),
        "%nonassoc" => spec.precedences.push((Associativity::Neither, cursor.names()?)),
        "%prefer" => {
            let insertion = |name| Change { old: Vec::new(), new: vec![name] };
            spec.changes.extend(cursor.names()?.into_iter().map(insertion));
        }
        "%subst" => spec.changes.extend(separated(cursor, substitution)?),
        "%change" => spec.changes.extend(separated(cursor, change)?),
        "%value" => spec.values.push((cursor.name("a terminal")?, cursor.code("its value")?)),
        "%pure" => spec.is_pure = true,
        "%verbose" => spec.is_verbose = true,
        "%nodefault" => spec.has_no_defaults = true,
        "%prec" => {
            return Err(Problem::malformed(directive.place(), "`%prec` belongs in a rule"));
        }
        other => {
            let message = format!("ML-Yacc has no directive `{other}`");
            return Err(Problem::malformed(directive.place(), message));
        }
    }
    Ok(())
}

/// Reads one or more items with bars between them, and the space after them.
fn separated<'s, T>(
    cursor: &mut Cursor<'s>,
    item: impl Fn(&mut Cursor<'s>) -> Result<T, Problem>,
) -> Result<Vec<T>, Problem> {
    let mut items = vec![item(cursor)?];
    while cursor.accept("|")? {
        items.push(item(cursor)?);
    }
    Ok(items)
}

fn accept_word(cursor: &mut Cursor<'_>, word: &str) -> Result<bool, Problem> {
    let mut after = cursor.clone();
    let found = after.optional_name()?.is_some_and(|name| name.text == word);
    if found {
        *cursor = after;
    }
    Ok(found)
}

fn declared<'s>(cursor: &mut Cursor<'s>) -> Result<Declared<'s>, Problem> {
    let name = cursor.name("the name of a symbol")?;
    let value_type = if accept_word(cursor, "of")? { Some(ml_type(cursor)?) } else { None };
    Ok(Declared { name, value_type })
}

/// Takes what is before the next bar or directive, neither of which a type can hold.
fn ml_type<'s>(cursor: &mut Cursor<'s>) -> Result<Excerpt<'s>, Problem> {
    cursor.skip_space()?;
    let start = cursor.position();
    let mut read = None;
    while !matches!(cursor.peek(), None | Some('|' | '%')) {
        cursor.advance();
        read = Some(cursor.since(start));
        cursor.skip_space()?;
    }
    read.ok_or_else(|| cursor.expected("a type"))
}

fn substitution<'s>(cursor: &mut Cursor<'s>) -> Result<Change<Excerpt<'s>>, Problem> {
    let new = cursor.name("a terminal")?;
    if !accept_word(cursor, "for")? {
        cursor.skip_space()?;
        return Err(cursor.expected("`for`"));
    }
    Ok(Change { old: vec![cursor.name("a terminal")?], new: vec![new] })
}

fn change<'s>(cursor: &mut Cursor<'s>) -> Result<Change<Excerpt<'s>>, Problem> {
    let old = cursor.names()?;
    cursor.require("->")?;
    Ok(Change { old, new: cursor.names()? })
}

fn clause<'s>(left: Excerpt<'s>, cursor: &mut Cursor<'s>) -> Result<Clause<'s>, Problem> {
    let right = cursor.names()?;
    let precedence = if cursor.accept("%prec")? { Some(cursor.name("a terminal")?) } else { None };
    Ok(Clause { left, right, precedence, action: cursor.code("an action")? })
}
