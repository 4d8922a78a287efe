//! Puts a function's blocks in a row, so that the likely path falls through, and resolves labels.

use miniml_bytecode::{Function, Handler, Instruction, Label};
use smallvec::SmallVec;

use super::emit::{Ending, Piece};
use crate::ir::Cfg;

pub fn lay_out(cfg: &Cfg, mut pieces: Vec<Piece>, function: &mut Function) {
    skip_empty_blocks(&mut pieces);
    copy_short_returns(&mut pieces);
    let order = order(cfg, &pieces);
    let mut starts = vec![Label(0); pieces.len()];
    for (index, &position) in order.iter().enumerate() {
        starts[position] = here(function);
        let next = order.get(index + 1).map(|&next| Label(next as u32));
        let empty = Piece { code: Vec::new(), ending: Ending::Left, handler: None };
        append(function, std::mem::replace(&mut pieces[position], empty), next);
    }
    let resolve = |label: Label| starts[label.0 as usize];
    function.code.iter_mut().for_each(|instruction| instruction.map_labels(resolve));
    function.handlers.iter_mut().for_each(|handler| handler.target = resolve(handler.target));
}

fn here(function: &Function) -> Label {
    Label(function.code.len() as u32)
}

fn append(function: &mut Function, piece: Piece, next: Option<Label>) {
    let start = here(function);
    for (instruction, site) in piece.code {
        if let Some(site) =
            site.filter(|&site| function.lines.last().is_none_or(|last| last.1 != site))
        {
            function.lines.push((here(function), site));
        }
        function.code.push(instruction);
    }
    if let Some((target, packet)) = piece.handler {
        function.handlers.push(Handler { start, end: here(function), target, packet });
    }
    let rest = match piece.ending {
        Ending::Left => return,
        Ending::Goto(target) => target,
        Ending::Branch([first, second]) => {
            let (jump, other) =
                if next == Some(first.1) { (second, first) } else { (first, second) };
            function.code.push(jump.0);
            other.1
        }
    };
    if next != Some(rest) {
        function.code.push(Instruction::Jump { to: rest });
    }
}

/// Points each label past the blocks that only jump.
fn skip_empty_blocks(pieces: &mut [Piece]) {
    let mut real: Vec<Label> = (0..pieces.len() as u32).map(Label).collect();
    for (position, piece) in pieces.iter().enumerate().rev() {
        if let (Ending::Goto(target), []) = (&piece.ending, &piece.code[..]) {
            real[position] = real[target.0 as usize];
        }
    }
    // A back edge was followed only as far as its header, which may itself be empty.
    let skip = |label: Label| real[real[label.0 as usize].0 as usize];
    for piece in pieces {
        piece.code.last_mut().into_iter().for_each(|(instruction, _)| instruction.map_labels(skip));
        piece.handler.iter_mut().for_each(|(target, _)| *target = skip(*target));
        match &mut piece.ending {
            Ending::Left => {}
            Ending::Goto(target) => *target = skip(*target),
            Ending::Branch(jumps) => {
                for (jump, target) in jumps {
                    jump.map_labels(skip);
                    *target = skip(*target);
                }
            }
        }
    }
}

/// Puts a block that does little but return in place of each jump to it.
fn copy_short_returns(pieces: &mut [Piece]) {
    const MAX_COPIED: usize = 2;
    for position in (0..pieces.len()).rev() {
        let Ending::Goto(Label(target)) = pieces[position].ending else { continue };
        let code = &pieces[target as usize].code;
        let returns = matches!(
            code.last(),
            Some((Instruction::Return { .. } | Instruction::ReturnMany { .. }, _))
        );
        // The copy comes under another handler.
        if returns && code.len() <= MAX_COPIED && code.iter().all(|it| !it.0.effects().raises) {
            let copy = code.clone();
            pieces[position].code.extend(copy);
            pieces[position].ending = Ending::Left;
        }
    }
}

/// Where control can go from a piece, its handler first.
fn successors(piece: &Piece) -> SmallVec<[usize; 4]> {
    let mut labels: SmallVec<[Label; 4]> = piece.handler.iter().map(|handler| handler.0).collect();
    match &piece.ending {
        Ending::Left => {
            piece.code.iter().for_each(|(last, _)| last.for_each_label(|to| labels.push(to)))
        }
        Ending::Goto(target) => labels.push(*target),
        Ending::Branch([first, second]) => labels.extend([second.1, first.1]),
    }
    labels.into_iter().map(|label| label.0 as usize).collect()
}

/// The blocks that can be reached, each after all that lead forward to it.
fn order(cfg: &Cfg, pieces: &[Piece]) -> Vec<usize> {
    let mut unplaced_sources = vec![0_u32; pieces.len()];
    let (mut seen, mut pending) = (vec![false; pieces.len()], vec![0]);
    while let Some(block) = pending.pop() {
        if !std::mem::replace(&mut seen[block], true) {
            let next = successors(&pieces[block]);
            next.iter().filter(|&&next| next > block).for_each(|&next| unplaced_sources[next] += 1);
            pending.extend(next);
        }
    }
    let (mut order, mut ready, mut late) = (Vec::new(), vec![0], Vec::new());
    while let Some(block) = ready.pop().or_else(|| late.pop()) {
        if !std::mem::replace(&mut seen[block], false) {
            continue;
        }
        order.push(block);
        let mut next = successors(&pieces[block]);
        if let Ending::Branch(_) = pieces[block].ending {
            let branches = next.len() - 2;
            next[branches..].sort_by_key(|&next| likelihood(cfg, pieces, block, next));
        }
        for next in next {
            if next <= block {
                // Only a jump into the middle of a skipped loop header gets here first.
                late.push(next);
            } else {
                unplaced_sources[next] -= 1;
                ready.extend((unplaced_sources[next] == 0).then_some(next));
            }
        }
    }
    order
}

/// A guess at how often a branch goes to `to`: loops go on, and few paths raise or end at once.
fn likelihood(cfg: &Cfg, pieces: &[Piece], from: usize, to: usize) -> u8 {
    let leaves_loop = cfg.innermost_loop(from).is_some_and(|header| !cfg.loop_holds(header, to));
    match pieces[to].code.last() {
        Some((Instruction::Raise { .. } | Instruction::Reraise { .. }, _)) => 0,
        _ if leaves_loop => 1,
        Some((Instruction::Return { .. } | Instruction::ReturnMany { .. }, _)) => 2,
        _ => 3,
    }
}
