//! Drops the tests, masks and checks of size that what is known of integers makes needless.
//!
//! Expects closed functions, and must come after every pass that moves code upward: what it finds
//! holds only where it stands. It leaves what it made dead to `sink`.

mod masks;
mod order;

use self::order::{GREATEST, LEAST, Order};
use crate::ir::*;

pub fn ranges(program: &mut Program) {
    let (mut order, mut renaming, mut demands) =
        (Order::default(), Renaming::new(), Default::default());
    for function in program.all_functions() {
        let cfg = Cfg::new(program, function);
        cfg.add_dominators(program, &mut order.dominators);
        let mut has_lost_edges = false;
        for (position, &block) in cfg.blocks.iter().enumerate() {
            order.enter(program, &cfg, position);
            let Block { stmts, exit, .. } = &mut program.blocks[block];
            let in_loop = cfg.innermost_loop(position).is_some();
            stmts.retain_mut(|stmt| {
                stmt.as_let_mut().is_none_or(|it| is_needed(it, in_loop, &mut order, &mut renaming))
            });
            rename(&mut exit.args, &renaming);
            match order.decide(exit) {
                Some(target) => (*exit, has_lost_edges) = (Exit::jump(target, &[]), true),
                None => order.leave(exit),
            }
        }
        if has_lost_edges {
            program.order(function);
        }
        masks::drop_unread(program, function, &mut demands, &mut renaming);
    }
}

fn is_needed(binding: &mut Let, in_loop: bool, order: &mut Order, renaming: &mut Renaming) -> bool {
    rename(&mut binding.args, renaming);
    match (binding.op, &binding.args[..]) {
        (Op::And, &[number, Atom::Int(mask @ 0..)])
            if (mask + 1).count_ones() == 1 && order.is_within(number, 0, mask) =>
        {
            renaming[binding.var] = Some(number);
            return false;
        }
        (Op::CheckFits, &[number, Atom::Int(bits @ 1..63)])
            if order.is_within(number, -1 << (bits - 1), (1 << (bits - 1)) - 1) =>
        {
            return false;
        }
        _ => order.define(binding),
    }
    // The step of a counter can then be taken last, in the counter's own register.
    if let (Op::Add | Op::Sub, &[counter, Atom::Int(1)]) = (binding.op, &binding.args[..]) {
        let step = if binding.op == Op::Add { 1 } else { -1 };
        if in_loop
            && order.is_within(counter, LEAST.max(LEAST - step), GREATEST.min(GREATEST - step))
        {
            (binding.op, binding.args[1], binding.site) =
                (Op::SafeAdd, Atom::Int(step), SiteId::NONE);
        }
    }
    true
}
