//! Bytecode that is altered at random is refused, or ends in an ordinary outcome.

use miniml_bytecode::Module;
use miniml_launch::Jit;
use miniml_runtime::{Fault, FaultKind, Options, Outcome};

use crate::assemble::assemble;
use crate::run::machine;

const PROGRAM: &str = "fun main direct 0 0; handle try end catch r3
      Block r0, 1, [7, 0]; ArrayNew r1, 3, r0; Closure r2, add, [r0, r1]
      RealMove r3, 1e99; Box r3, r3
      StringAppend r4, \"ab\", \"cd\"; BytesNew r5, 4, 0; BytesCopy r4, 0, r5, 1, 2; RefNew r4, r4
      Move r7, 2; Apply r5, r2, r6(1); SetCapture r5, 1, 4; ArrayUpdate r1, 1, r5; RefSet r4, r2
    try: Move r7, 3; Move r8, r3; Apply r5, r5, r6(2); VectorFromList r5, r0; Call r5, walk, r6(0)
      RealMove r7, 2.5; LongMove r8, -1; CallMany parts, r6(2); BoxWord64 r6, r7; ArraySub r6, r8, 1
    end: BigMul r5, r5, 4611686018427387903; SetGlobal g0, r5; JumpEqual r5, r4, try; Return r1
    catch: ExnMessage r3, r3; AtExit r2; Return r0
    fun add curried 2 2; Capture r3, r2, 0; Field r4, r3, 0; Field r5, r3, 1; Add r0, r0, r4
      Capture r1, r2, 1; ArraySub r1, r1, 0; Continuation r2; SetGlobal g1, r2; Return &show
    fun show curried 1 0; Unbox r1, r0; RealAdd r1, r1, r1; Box r1, r1
      Host r0, say, [r1]; Return r1
    fun walk direct 0 0; Continuation r0; Move r2, 1; Move r3, r0; ApplyTupled r1, &pair, r1(2)
      Throw r0, r1
    fun parts direct 2 0; signature [real, long] [long, value]; ArrayNew r2, 2, 0.5
      RealArrayUpdate r2, 0, r0; LongMul r0, r1, r1; Move r1, r2; ReturnMany (2)
    fun pair tupled 2 0; Switch r0, 0, [zero, one], zero; zero: Raise r1; one: Return 5";

/// The bytes before the body of a file, the last four of which are its checksum.
const HEADER: usize = 20;

#[test]
fn altered_bytecode_corrupts_nothing() {
    let mut module = assemble(PROGRAM);
    module.functions.values_mut().for_each(|function| function.lines.clear());
    (module.sites, module.names) = Default::default();
    let original = module.to_bytes();
    let mut seed = 1_u64;
    let mut random = |bound: usize| {
        seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (seed >> 33) as usize % bound
    };
    let (mut runs, mut faults) = (0, 0);
    for round in 0..30_000 {
        let mut bytes = original.clone();
        for _ in 0..=random(2) {
            let at = HEADER + random(bytes.len() - HEADER);
            bytes[at] =
                [random(256) as u8, random(32) as u8, bytes[at] ^ 1 << random(4)][random(3)];
        }
        let checksum = crc32fast::hash(&bytes[HEADER..]);
        bytes[HEADER - 4..HEADER].copy_from_slice(&checksum.to_le_bytes());
        let Some(module) = Module::from_bytes(&bytes).ok().and_then(|it| it.verify().ok()) else {
            continue;
        };
        let (max_heap, fuel) = (Some(1 << 20), Some(200));
        let jit = [Jit::Off, Jit::Off, Jit::Always, Jit::Erratic(round)][round as usize % 4];
        let mut vm = machine(jit, Options { max_heap, fuel, gc_stress: true, interrupt: None });
        let Ok(unit) = vm.load(&module) else { continue };
        runs += 1;
        if let Outcome::Fault(Fault { kind, .. }) = vm.run(unit) {
            assert_ne!(kind, FaultKind::HeapCheck, "{}", module.module().disassembly());
            faults += 1;
        }
    }
    assert!(runs > 3000 && faults > 500, "only {runs} ran, and {faults} met a check");
}
