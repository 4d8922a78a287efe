//! An assembler for tests, generated from the instruction table. It reads what the disassembler
//! prints, with names for labels and functions, and literals for constants:
//!
//! ```text
//! fun main direct 0 0
//!     handle from until catch r0
//! loop: Host r0, say, ["text"]; Call r0, other, r1(2)
//! ```
//!
//! A function starts with its name, convention, parameters and captures. `&other` is a constant
//! closure, and `!Div` the name of a built-in exception. `signature [real] [long, value]` states what
//! a function takes and returns.

use miniml_bytecode::*;
use miniml_host::BigInt;

struct Reader<'a> {
    module: &'a mut Module,
    functions: &'a [&'a str],
    labels: &'a [(&'a str, u32)],
    words: std::vec::IntoIter<&'a str>,
}

trait Parse {
    fn parse(word: &str, reader: &mut Reader) -> Self;
}

impl Reader<'_> {
    fn next<T: Parse>(&mut self) -> T {
        let word = self.words.next().expect("an operand is missing");
        T::parse(word, self)
    }

    fn function(&self, name: &str) -> FunctionId {
        FunctionId::from_u32(self.functions.iter().position(|it| *it == name).expect(name) as u32)
    }
}

fn number<T: std::str::FromStr>(word: &str) -> T {
    word.trim_start_matches(['r', 'g']).parse().unwrap_or_else(|_| panic!("bad number {word}"))
}

macro_rules! parsers {
    ($($type:ty: |$word:pat_param, $reader:pat_param| $value:expr;)*) => {$(
        impl Parse for $type {
            fn parse($word: &str, $reader: &mut Reader) -> Self {
                $value
            }
        }
    )*};
}

parsers! {
    u32: |word, _| number(word);
    i64: |word, _| number(word);
    Def: |word, _| Def(number(word));
    RealDef: |word, _| RealDef(number(word));
    LongDef: |word, _| LongDef(number(word));
    Leading: |word, _| Leading(number(word));
    Window: |word, reader| Window { base: number(word), count: reader.next() };
    FunctionId: |word, reader| reader.function(word);
    HostId: |word, reader| reader.module.hosts.push(word.to_owned());
    GlobalId: |word, reader| reader.module.globals.push(Global::Shared(number(word)));
    Label: |word, reader| Label(reader.labels.iter().find(|it| it.0 == word).expect(word).1);
    RealOperand: |word, _| match word.strip_prefix('r') {
        Some(register) => RealOperand::Register(number(register)),
        None => RealOperand::Real(number(word)),
    };
    LongOperand: |word, _| match word.strip_prefix('r') {
        Some(register) => LongOperand::Register(number(register)),
        None => LongOperand::Long(number(word)),
    };
    Representation: |word, _| match word {
        "real" => Representation::Real,
        "long" => Representation::Long,
        _ => Representation::Value,
    };
    Operand: |word, reader| operand(word, reader);
}

fn operand(word: &str, reader: &mut Reader) -> Operand {
    let constant = match (word.split_at(1), word.parse::<BigInt>()) {
        (("r", register), _) => return Operand::Register(number(register)),
        (("\"", text), _) => Constant::String(text.trim_end_matches('"').into()),
        (("&", name), _) => Constant::Closure(reader.function(name)),
        (("!", name), _) => Constant::BuiltinException(name.to_owned()),
        (_, Ok(big)) => match i64::try_from(&big) {
            Ok(small) if (small << 1) >> 1 == small => return Operand::Int(small),
            _ => Constant::Big(big.to_signed_bytes_le()),
        },
        _ => Constant::Real(number(word)),
    };
    Operand::Constant(reader.module.constants.push(constant))
}

impl<T: Parse> Parse for Vec<T> {
    fn parse(_bracket: &str, reader: &mut Reader) -> Self {
        let mut items = Vec::new();
        while let Some(word) = reader.words.next().filter(|&word| word != "]") {
            items.push(T::parse(word, reader));
        }
        items
    }
}

macro_rules! define_parser {
    ($(
        $(#[doc = $doc:literal])*
        $opcode:literal $name:ident { $($field:ident: $type:ty),* }
            => $flow:ident [$($effect:ident)*];
    )*) => {
        parsers! {
            Instruction: |word, reader| match word {
                $(stringify!($name) => Instruction::$name { $($field: reader.next()),* },)*
                _ => panic!("no instruction is called {word}"),
            };
        }
    };
}
for_each_instruction!(define_parser);

/// Instruction `n` of a function is at line `n + 1` of a file with the function's name.
pub fn assemble(text: &str) -> Module {
    let text = text.replace('[', "[ ").replace(']', " ]").replace([',', '(', ')'], " ");
    let bodies: Vec<&str> = text.split("fun ").skip(1).collect();
    let names: Vec<&str> = bodies.iter().filter_map(|it| it.split_whitespace().next()).collect();
    let mut module = Module::default();
    for body in bodies {
        let function = function(body, &names, &mut module);
        module.functions.push(function);
    }
    module
}

fn function(body: &str, functions: &[&str], module: &mut Module) -> Function {
    let lines = body.split(['\n', ';']).map(|line| line.split_whitespace().collect::<Vec<_>>());
    let mut lines = lines.filter(|words| !words.is_empty());
    let [name, convention, parameters, captures] = lines.next().unwrap()[..] else {
        panic!("{body}")
    };
    let (mut labels, mut code, mut handlers) = (Vec::new(), Vec::new(), Vec::new());
    let mut signature = None;
    for mut words in lines {
        if let Some(label) = words[0].strip_suffix(':') {
            labels.push((label, code.len() as u32));
            words.remove(0);
        }
        match words[0] {
            "handle" => handlers.push(words.split_off(1)),
            "signature" => signature = Some(words.split_off(1)),
            _ => code.push(words),
        }
    }
    let file = module.names.push(name.to_owned());
    let site =
        |line| Site { file, line, column: 1, in_library: false, function: file, inlined_at: None };
    let lines =
        (0..code.len() as u32).map(|at| (Label(at), module.sites.push(site(at + 1)))).collect();
    let mut reader = Reader { module, functions, labels: &labels, words: Vec::new().into_iter() };
    if let Some(words) = signature {
        reader.words = words.into_iter();
        let signature = Signature { parameters: reader.next(), results: reader.next() };
        reader.module.signatures.insert(reader.function(name), signature);
    }
    let code = code.into_iter().map(|words| {
        reader.words = words.into_iter();
        reader.next()
    });
    let code = code.collect();
    let handlers = handlers.into_iter().map(|words| {
        reader.words = words.into_iter();
        Handler {
            start: reader.next(),
            end: reader.next(),
            target: reader.next(),
            packet: reader.next(),
        }
    });
    Function {
        name: name.to_owned(),
        convention: match convention {
            "curried" => Convention::Curried,
            "tupled" => Convention::Tupled,
            _ => Convention::Direct,
        },
        parameters: number(parameters),
        captures: number(captures),
        code,
        handlers: handlers.collect(),
        lines,
    }
}
