//! Modules go to bytes and back, and no bytes make the reader, the verifier or the disassembler
//! panic.

use miniml_bytecode::*;
use proptest::collection::{btree_map, vec};
use proptest::prelude::*;
use proptest::strategy::Union;
use proptest::test_runner::RngSeed;

use crate::module;

/// A part of a module that can be drawn at random, with no regard for the verifier.
trait Drawn: Sized {
    fn drawn() -> BoxedStrategy<Self>;
}

macro_rules! drawn {
    ($($type:ty => $strategy:expr;)*) => {$(
        impl Drawn for $type {
            fn drawn() -> BoxedStrategy<Self> {
                $strategy.boxed()
            }
        }
    )*};
}

drawn! {
    u32 => prop_oneof![0..4_u32, any::<u32>(), Just(u32::MAX)];
    i64 => (any::<i64>(), 0..64).prop_map(|(number, shift)| number >> shift);
    f64 => any::<f64>();
    String => "[a-zλ\n]{0,4}";
    Def => u32::drawn().prop_map(Def);
    RealDef => u32::drawn().prop_map(RealDef);
    LongDef => u32::drawn().prop_map(LongDef);
    Label => u32::drawn().prop_map(Label);
    Leading => u32::drawn().prop_map(Leading);
    FunctionId => u32::drawn().prop_map(FunctionId::from_bits);
    HostId => u32::drawn().prop_map(HostId::from_bits);
    GlobalId => u32::drawn().prop_map(GlobalId::from_bits);
    NameId => u32::drawn().prop_map(NameId::from_bits);
    SiteId => u32::drawn().prop_map(SiteId::from_bits);
    Window => (u32::drawn(), u32::drawn()).prop_map(|(base, count)| Window { base, count });
    Operand => prop_oneof![
        u32::drawn().prop_map(Operand::Register),
        i64::drawn().prop_map(Operand::Int),
        u32::drawn().prop_map(|id| Operand::Constant(ConstantId::from_bits(id))),
    ];
    RealOperand => prop_oneof![
        u32::drawn().prop_map(RealOperand::Register),
        f64::drawn().prop_map(RealOperand::Real),
    ];
    LongOperand => prop_oneof![
        u32::drawn().prop_map(LongOperand::Register),
        i64::drawn().prop_map(LongOperand::Long),
    ];
    Representation => prop::sample::select(&Representation::ALL);
    Signature => (Vec::drawn(), Vec::drawn())
        .prop_map(|(parameters, results)| Signature { parameters, results });
    Global => prop_oneof![Just(Global::Private), u32::drawn().prop_map(Global::Shared)];
    Constant => prop_oneof![
        vec(any::<u8>(), 0..200).prop_map(Constant::String),
        f64::drawn().prop_map(Constant::Real),
        vec(any::<u8>(), 0..20).prop_map(Constant::Big),
        (u32::drawn(), Vec::drawn()).prop_map(|(tag, fields)| Constant::Block { tag, fields }),
        FunctionId::drawn().prop_map(Constant::Closure),
        String::drawn().prop_map(Constant::BuiltinException),
    ];
    Handler => (Label::drawn(), Label::drawn(), Label::drawn(), u32::drawn())
        .prop_map(|(start, end, target, packet)| Handler { start, end, target, packet });
    Site => (
        [NameId::drawn(), NameId::drawn()],
        [u32::drawn(), u32::drawn()],
        any::<bool>(),
        prop::option::of(SiteId::drawn()),
    ).prop_map(|([file, function], [line, column], in_library, inlined_at)| {
        Site { file, line, column, in_library, function, inlined_at }
    });
    Function => (
        String::drawn(),
        [u32::drawn(), u32::drawn()],
        prop::sample::select(&[Convention::Direct, Convention::Curried, Convention::Tupled]),
        (vec(Instruction::drawn(), 0..20), Vec::drawn()),
        vec((Label::drawn(), SiteId::drawn()), 0..4),
    ).prop_map(|(name, [parameters, captures], convention, (code, handlers), lines)| {
        Function { name, parameters, convention, captures, code, handlers, lines }
    });
    Module => (
        (Vec::drawn(), Vec::drawn(), Vec::drawn(), Vec::drawn()),
        (vec(Site::drawn(), 1..4), Vec::drawn()),
        btree_map(FunctionId::drawn(), Signature::drawn(), 0..3),
    ).prop_map(|((functions, constants, hosts, globals), (sites, names), signatures)| Module {
        functions: functions.into(),
        signatures,
        constants: constants.into(),
        hosts: hosts.into(),
        globals: globals.into(),
        sites: sites.into(),
        names: names.into(),
    });
}

impl<T: Drawn + std::fmt::Debug + 'static> Drawn for Vec<T> {
    fn drawn() -> BoxedStrategy<Self> {
        vec(T::drawn(), 0..4).boxed()
    }
}

macro_rules! draw_instruction {
    ($(
        $(#[doc = $doc:literal])*
        $opcode:literal $name:ident { $($field:ident: $type:ty),* }
            => $flow:ident [$($effect:ident)*];
    )*) => {
        drawn! {
            Instruction => Union::new([$(
                ($(<$type>::drawn(),)*)
                    .prop_map(|($($field,)*)| Instruction::$name { $($field),* })
                    .boxed()
            ),*]);
        }
    };
}
for_each_instruction!(draw_instruction);

/// A file with this body, and a header that vouches for it.
fn sealed(body: &[u8]) -> Vec<u8> {
    let (length, checksum) = (body.len() as u64, crc32fast::hash(body));
    [&b"\x7fMBC\x02\0\0\0"[..], &length.to_le_bytes(), &checksum.to_le_bytes(), body].concat()
}

const HEADER: usize = 20;

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

    #[test]
    fn a_module_survives_its_file(module in Module::drawn()) {
        prop_assert_eq!(Module::from_bytes(&module.to_bytes()), Ok(module));
    }

    #[test]
    fn damage_is_noticed(module in Module::drawn(), at: prop::sample::Index, bit in 0..8_u8) {
        let mut bytes = module.to_bytes();
        let at = at.index(bytes.len());
        prop_assert_eq!(Module::from_bytes(&bytes[..at.max(1)]), Err(DecodeError::Truncated));
        bytes[at] ^= 1_u8 << bit;
        prop_assert!(Module::from_bytes(&bytes).is_err());
    }

    #[test]
    fn what_is_read_from_an_altered_file_can_be_written_back(
        module in Module::drawn(),
        at: prop::sample::Index,
        byte: u8,
    ) {
        let mut body = module.to_bytes().split_off(HEADER);
        *at.get_mut(&mut body) = byte;
        if let Ok(altered) = Module::from_bytes(&sealed(&body)) {
            let again = Module::from_bytes(&altered.to_bytes()).unwrap();
            prop_assert_eq!(again.disassembly().to_string(), altered.disassembly().to_string());
            prop_assert_eq!(again.verify().err(), altered.verify().err());
        }
    }
}

/// The example of `docs/internals/format.md`, worked out from that page.
const EXAMPLE: &[u8] = b"\x01\x0e\x01\x01f\x00\x00\x00\x02\x30\x00\x12\x06\x10\x01\x00";

fn example() -> Module {
    let add = Instruction::Add { dst: Def(0), a: Operand::Int(2), b: Operand::Int(-1) };
    module(vec![add, Instruction::Jump { to: Label(0) }])
}

#[test]
fn the_bytes_are_those_of_the_specification() {
    assert_eq!(example().to_bytes(), sealed(EXAMPLE));
    let mut in_format_1 = sealed(EXAMPLE);
    in_format_1[4] = 1;
    assert_eq!(Module::from_bytes(&in_format_1), Ok(example()));
    let with_skippable = [EXAMPLE, b"\x80\x02hi"].concat();
    assert_eq!(Module::from_bytes(&sealed(&with_skippable)), Ok(example()));
}

#[test]
fn each_refusal_names_its_cause() {
    let file = sealed(EXAMPLE);
    let edited = |at: usize| [&file[..at], &[3], &file[at + 1..]].concat();
    assert_eq!(Module::from_bytes(b""), Err(DecodeError::NotBytecode));
    assert_eq!(Module::from_bytes(b"val x = 1"), Err(DecodeError::NotBytecode));
    assert_eq!(Module::from_bytes(&edited(4)), Err(DecodeError::Version(3)));
    assert_eq!(Module::from_bytes(&edited(HEADER)), Err(DecodeError::Checksum));
    assert_eq!(Module::from_bytes(&[&file[..], b"\n"].concat()), Err(DecodeError::TrailingBytes));

    let malformed: [(&[u8], &str); 14] = [
        (b"\x03\x01\x00\x03\x01\x00", "a section is repeated or out of order"),
        (b"\x07\x00", "an unknown section"),
        (b"\x06\x05\x01\x01\x01\x03\x00", "an unknown representation"),
        (b"\x06\x07\x02\x01\x00\x00\x01\x00\x00", "a signature is repeated or out of order"),
        (b"\x03\x02\x00\x00", "a section is too long"),
        (b"\x03\x05\xff\xff\xff\xff\x0f", "a section ends too early"),
        (b"\x03\x09\x00", "a section ends too early"),
        (b"\x03\x05\xff\xff\xff\xff\x1f", "a number is too large"),
        (b"\x03\x03\x01\x01\xff", "a name is not UTF-8"),
        (b"\x02\x02\x01\x06", "an unknown kind of constant"),
        (b"\x01\x03\x01\x00\x03", "an unknown calling convention"),
        (b"\x01\x07\x01\x00\x00\x00\x00\x01\xff", "an unknown opcode"),
        (b"\x01\x08\x01\x00\x00\x00\x00\x01\x26\x07", "an unknown kind of operand"),
        (b"\x05\x03\x00\x01\x10", "a site has an unknown flag"),
    ];
    for (body, expected) in malformed {
        let error = Module::from_bytes(&sealed(body)).unwrap_err();
        assert!(
            matches!(error, DecodeError::Malformed { cause, .. } if cause == expected),
            "{error}"
        );
    }
}

#[test]
fn a_disassembly_quotes_the_source() {
    let mut module = example();
    let file = module.names.push("sum.sml".to_owned());
    let site =
        Site { file, line: 2, column: 3, in_library: false, function: file, inlined_at: None };
    let site = module.sites.push(site);
    module.functions[FunctionId::from_u32(0)].lines.push((Label(0), site));
    let text = module.disassembly().with_sources(|_| Some("(* sum *)\n  2 + ~1\n".to_owned()));
    let expected = "
function f0 f: direct 0, captures 0
  ; sum.sml:2: 2 + ~1
     0> Add          r0, 2, -1
     1  Jump         @0
";
    assert_eq!(text.to_string(), expected);
}
