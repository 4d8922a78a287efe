//! A short, seeded run of the bytecode fuzzer, with no coverage to guide it.

#[path = "fuzz/targets/bytecode/mutate.rs"]
mod mutate;
#[path = "fuzz/targets/bytecode/random.rs"]
mod random;
#[path = "fuzz/targets/bytecode/run.rs"]
mod run;

use miniml::Program;
use miniml_bytecode::Module;
use miniml_runtime::Outcome;

const SOURCE: &str = "
    fun spread 0 = [] | spread n = (n, real n / 3.0, Int.toString n) :: spread (n - 1)
    val cells = Array.array (4, spread 1)
    fun keep (n, x, text) =
      (Array.update (cells, n, spread n); floor (x * 2.0) + ord (String.sub (text, 0)))
      handle Subscript => SMLofNJ.Cont.callcc (fn k => SMLofNJ.Cont.throw k (size text))
    val adders = map (fn item => fn a => fn b => keep item * a + b) (spread 6)
    val total = foldl (fn (add, sum) => add 3 sum) 0 adders
    val bits = Word64.fromInt total * 0wx9E3779B97F4A7C15
    val () = if bits = 0w1 then raise Div else ()";

#[test]
fn mutated_bytecode_corrupts_nothing_in_either_tier() {
    let original = Module::from_bytes(&Program::compile(SOURCE).unwrap().to_bytes()).unwrap();
    let (mut module, mut ended, mut faults) = (original.clone(), 0, 0);
    for seed in 0..2500 {
        let Ok(mutant) = mutate::mutate(module.clone(), seed).verify() else { continue };
        match run::run(&mutant, seed.into()) {
            // Changes add up for as long as the program still gets to its end.
            Some(Outcome::Done) => {
                ended += 1;
                module = if ended % 20 == 0 { original.clone() } else { mutant.into_module() };
            }
            Some(Outcome::Fault(_)) => faults += 1,
            _ => {}
        }
    }
    assert!(ended > 200 && faults > 100, "only {ended} ended, and {faults} met a check");
}
