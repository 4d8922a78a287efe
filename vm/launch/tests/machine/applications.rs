//! Every way in which arguments can meet a closure.

use crate::run::assert_says;

/// `digits` reads its arguments, after a captured 9, as a number.
fn digits(convention: &str, arity: usize) -> String {
    let step = |index| format!("Mul r20, r20, 10; Add r20, r20, r{index};");
    let steps: String = (0..arity).map(step).collect();
    format!("fun digits {convention} {arity} 1; Capture r20, r{arity}, 0; {steps} Return r20\n")
}

/// Applies the closure in `r0` to the numbers from 1, in groups of these sizes.
fn apply_in_groups(groups: &[usize]) -> String {
    let mut next = 1..;
    let apply = |&count: &usize| {
        let moves = (2..2 + count).zip(&mut next).map(|(at, n)| format!("Move r{at}, {n};"));
        moves.collect::<String>() + &format!("Apply r0, r0, r1({count});")
    };
    groups.iter().map(apply).collect()
}

fn program(body: &str, functions: &str) -> String {
    format!("fun main direct 0 0; {body} Host r0, say, [r0]; Return 0\n{functions}")
}

#[test]
fn curried_arguments_may_come_in_any_groups() {
    for arity in 1..=8 {
        for cuts in 0..1 << (arity - 1) {
            let mut groups = vec![1];
            for position in 0..arity - 1 {
                if cuts >> position & 1 == 1 {
                    groups.push(1)
                } else {
                    *groups.last_mut().unwrap() += 1
                }
            }
            let body = format!("Closure r0, digits, [9]; {}", apply_in_groups(&groups));
            assert_says(&program(&body, &digits("curried", arity)), &"912345678"[..=arity]);
        }
    }
}

#[test]
fn surplus_arguments_go_to_the_result() {
    for (first, second) in [(1, 1), (1, 7), (3, 2), (7, 1)] {
        let last = first - 1;
        let outer =
            format!("fun outer curried {first} 0; Closure r0, digits, [r{last}]; Return r0\n");
        let body = format!("Move r0, &outer; {}", apply_in_groups(&[first + second]));
        let expected = &"12345678"[last..first + second];
        assert_says(&program(&body, &(outer + &digits("curried", second))), expected);
    }
}

#[test]
fn a_tupled_function_takes_registers_or_a_tuple() {
    let functions = digits("tupled", 3);
    let direct =
        "Closure r0, digits, [9]; Move r2, 1; Move r3, 2; Move r4, 3; ApplyTupled r0, r0, r1(3);";
    assert_says(&program(direct, &functions), "9123");
    let packed = "Closure r0, digits, [9]; Block r2, 0, [1, 2, 3]; Apply r0, r0, r1(1);";
    assert_says(&program(packed, &functions), "9123");
}

#[test]
fn a_tupled_application_of_a_curried_function_makes_the_tuple() {
    let functions = "fun pick curried 2 0; ArraySub r0, r0, r1; Return r0
        fun tail direct 0 0; Move r0, 7; Move r1, 8; TailApplyTupled &pick, (2)";
    assert_says(&program("Call r0, tail, r0(0); Move r2, 1; Apply r0, r0, r1(1);", functions), "8");
}

#[test]
fn a_tupled_function_may_get_surplus_arguments() {
    let outer = "fun outer tupled 2 0; Sub r0, r0, r1; Closure r0, digits, [r0]; Return r0\n";
    let body = "Block r2, 0, [7, 2]; Move r3, 1; Move r4, 2; Apply r0, &outer, r1(3);";
    assert_says(&program(body, &(outer.to_owned() + &digits("curried", 2))), "512");
}

#[test]
fn closures_can_be_tied_in_a_knot() {
    let parity = |name, base| {
        format!(
            "fun {name} curried 1 1; JumpSame r0, 0, done
             Sub r0, r0, 1; Capture r1, r1, 0; TailApply r1, (1); done: Return {base}\n"
        )
    };
    let body = "Closure r0, even, [0]; Closure r1, odd, [r0]; SetCapture r0, 0, r1
        Move r2, 100001; Apply r0, r0, r1(1);";
    assert_says(&program(body, &(parity("even", "\"even\"") + &parity("odd", "\"odd\""))), "odd");
}
