//! A module as text. It need not have been verified.

use std::collections::{HashMap, HashSet};
use std::fmt::{self, Display, Formatter};

use crate::operand::*;
use crate::{
    Constant, Convention, Function, Global, Instruction, Mention, Module, NameId, SiteId,
    for_each_instruction,
};

/// Prints a module's tables and code, with the places in the source that the code came from.
pub struct Disassembly<'a> {
    module: &'a Module,
    sources: HashMap<NameId, Vec<String>>,
}

impl Module {
    pub fn disassembly(&self) -> Disassembly<'_> {
        Disassembly { module: self, sources: HashMap::new() }
    }
}

impl Disassembly<'_> {
    /// Quotes the source lines too, of each file whose text `read` can give.
    pub fn with_sources(mut self, mut read: impl FnMut(&str) -> Option<String>) -> Self {
        for site in self.module.sites.values() {
            self.sources.entry(site.file).or_insert_with(|| {
                let text = self.module.names.get(site.file).and_then(|name| read(name));
                text.unwrap_or_default().lines().map(|line| line.trim().to_owned()).collect()
            });
        }
        self
    }

    /// One instruction of the module, as the listing shows it.
    pub fn instruction(&self, instruction: &Instruction) -> String {
        fmt::from_fn(|f| write!(f, "{instruction}").and_then(|()| self.remarks(f, instruction)))
            .to_string()
    }

    fn tables(&self, f: &mut Formatter) -> fmt::Result {
        for (id, constant) in &self.module.constants {
            writeln!(f, "constant {id} = {constant}")?;
        }
        for (id, name) in &self.module.hosts {
            writeln!(f, "host {id} = {}", name.escape_debug())?;
        }
        for (id, global) in &self.module.globals {
            if let Global::Shared(slot) = global {
                writeln!(f, "global {id} = shared {slot}")?;
            }
        }
        Ok(())
    }

    fn function(&self, f: &mut Formatter, id: FunctionId, function: &Function) -> fmt::Result {
        let convention = match function.convention {
            Convention::Direct => "direct",
            Convention::Curried => "curried",
            Convention::Tupled => "tupled",
        };
        let Function { name, parameters, captures, .. } = function;
        let name = name.escape_debug();
        writeln!(f, "\nfunction {id} {name}: {convention} {parameters}, captures {captures}")?;
        if let Some(crate::Signature { parameters, results }) = self.module.signatures.get(&id) {
            for (verb, list) in [("takes", parameters), ("returns", results)] {
                if !list.is_empty() {
                    writeln!(f, "  {verb} {}", fmt::from_fn(|f| list.print(f)))?;
                }
            }
        }
        for handler in &function.handlers {
            let crate::Handler { start, end, target, packet } = handler;
            writeln!(f, "  handle {start} until {end} at {target} with r{packet}")?;
        }
        self.code(f, function)
    }

    fn code(&self, f: &mut Formatter, function: &Function) -> fmt::Result {
        let mut targets: HashSet<u32> = function.handlers.iter().map(|it| it.target.0).collect();
        for instruction in &function.code {
            instruction.for_each_label(|label| _ = targets.insert(label.0));
        }
        let mut lines = function.lines.iter().peekable();
        let mut shown = None;
        for (index, instruction) in (0..).zip(&function.code) {
            while let Some(&(_, site)) = lines.next_if(|(start, _)| start.0 <= index) {
                self.source_line(f, site, &mut shown)?;
            }
            let mark = if targets.contains(&index) { '>' } else { ' ' };
            write!(f, "{index:6}{mark} {instruction}")?;
            self.remarks(f, instruction)?;
            writeln!(f)?;
        }
        Ok(())
    }

    /// Names the line of `site`, unless it is the one last `shown`.
    fn source_line(
        &self,
        f: &mut Formatter,
        site: SiteId,
        shown: &mut Option<(NameId, u32)>,
    ) -> fmt::Result {
        let Some(site) = self.module.sites.get(site) else { return Ok(()) };
        if shown.replace((site.file, site.line)) == Some((site.file, site.line)) {
            return Ok(());
        }
        let file = self.module.names.get(site.file).map_or("?", String::as_str);
        write!(f, "  ; {}:{}", file.replace(char::is_control, "?"), site.line)?;
        let index = (site.line as usize).wrapping_sub(1);
        match self.sources.get(&site.file).and_then(|lines| lines.get(index)) {
            Some(text) => writeln!(f, ": {text:.120}"),
            None => writeln!(f),
        }
    }

    /// Spells out the functions and strings that `instruction` names by number.
    fn remarks(&self, f: &mut Formatter, instruction: &Instruction) -> fmt::Result {
        let Module { functions, hosts, constants, .. } = self.module;
        let name_of = |id| functions.get(id).map(|it| format!("{:.60}", it.name));
        let mut remarks = Vec::new();
        instruction.for_each_mention(|mention| {
            remarks.extend(match mention {
                Mention::Function(id) => name_of(id),
                Mention::Host(id) => hosts.get(id).map(|name| format!("{name:.60}")),
                Mention::Constant(id) => match constants.get(id) {
                    Some(Constant::Closure(function)) => name_of(*function),
                    Some(text @ Constant::String(bytes))
                        if bytes.len() <= 40 && !bytes.contains(&0) =>
                    {
                        Some(text.to_string())
                    }
                    _ => None,
                },
                _ => None,
            });
        });
        if remarks.is_empty() {
            return Ok(());
        }
        write!(f, "  ; {}", remarks.join(", ").replace(char::is_control, "?"))
    }
}

impl Display for Disassembly<'_> {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        self.tables(f)?;
        self.module.functions.iter().try_for_each(|(id, function)| self.function(f, id, function))
    }
}

impl Display for Constant {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        match self {
            Self::String(bytes) => write!(f, "\"{}\"", bytes.escape_ascii()),
            Self::Real(number) => write!(f, "{number:?}"),
            Self::Big(bytes) => {
                f.write_str("big 0x")?;
                bytes.iter().rev().try_for_each(|byte| write!(f, "{byte:02x}"))
            }
            Self::Block { tag, fields } => {
                write!(f, "block {tag} ")?;
                fields.print(f)
            }
            Self::Closure(function) => write!(f, "closure {function}"),
            Self::BuiltinException(name) => write!(f, "exception {}", name.escape_debug()),
        }
    }
}

impl Display for Label {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        write!(f, "@{}", self.0)
    }
}

macro_rules! define_display {
    ($(
        $(#[doc = $doc:literal])*
        $opcode:literal $name:ident { $($field:ident: $type:ty),* }
            => $flow:ident [$($effect:ident)*];
    )*) => {
        impl Display for Instruction {
            fn fmt(&self, f: &mut Formatter) -> fmt::Result {
                write!(f, "{:12} ", self.description().name)?;
                match self {
                    $(Self::$name { $($field),* } => commas(f, [$($field as &dyn Print),*]),)*
                }
            }
        }
    };
}
for_each_instruction!(define_display);

/// How an operand is written.
trait Print {
    fn print(&self, f: &mut Formatter) -> fmt::Result;
}

fn commas<'a>(f: &mut Formatter, items: impl IntoIterator<Item = &'a dyn Print>) -> fmt::Result {
    items.into_iter().enumerate().try_for_each(|(index, item)| {
        f.write_str(if index == 0 { "" } else { ", " })?;
        item.print(f)
    })
}

macro_rules! printed {
    ($($type:ty { $($pattern:pat => $format:literal),* })*) => {$(
        impl Print for $type {
            fn print(&self, f: &mut Formatter) -> fmt::Result {
                match self {
                    $($pattern => write!(f, $format),)*
                }
            }
        }
    )*};
}

printed! {
    u32 { number => "{number}" }
    i64 { number => "{number}" }
    Label { label => "{label}" }
    FunctionId { id => "{id}" }
    HostId { id => "{id}" }
    GlobalId { id => "{id}" }
    Def { Def(register) => "r{register}" }
    RealDef { RealDef(register) => "r{register}" }
    LongDef { LongDef(register) => "r{register}" }
    LongOperand { Self::Register(register) => "r{register}", Self::Long(bits) => "{bits}" }
    Representation { representation => "{representation}" }
    Leading { Leading(count) => "({count})" }
    Window { Window { base, count } => "r{base}({count})" }
    RealOperand { Self::Register(register) => "r{register}", Self::Real(number) => "{number:?}" }
    Operand {
        Self::Register(register) => "r{register}",
        Self::Int(number) => "{number}",
        Self::Constant(id) => "{id}"
    }
}

impl<T: Print> Print for Vec<T> {
    fn print(&self, f: &mut Formatter) -> fmt::Result {
        f.write_str("[")?;
        commas(f, self.iter().map(|item| item as &dyn Print))?;
        f.write_str("]")
    }
}
