//! Joins the classes of whatever the program passes, stores or returns. A function is read only
//! once something that has been read may call it.

use cranelift_entity::{EntitySet, SecondaryMap};
use miniml_core::Intrinsic;

use super::classes::{Class, Classes, Facts, Part, Sole};
use crate::ir::*;

pub struct Flows {
    pub classes: Classes,
    /// The functions that may run.
    pub reached: Vec<FuncId>,
    of: SecondaryMap<Var, Option<Class>>,
}

impl Flows {
    /// Gives `None` if values may flow where the program does not show it.
    pub fn survey(program: &Program) -> Option<Self> {
        if program.open_world {
            return None;
        }
        let mut classes = Classes::new();
        let raised = classes.fresh();
        classes.expose(raised);
        classes.called.push(program.main);
        let flows = Self { classes, reached: Vec::new(), of: SecondaryMap::new() };
        let mut survey = Survey { program, flows, raised };
        let mut seen = EntitySet::new();
        while let Some(function) = survey.flows.classes.called.pop() {
            if seen.insert(function) {
                survey.function(function);
            }
        }
        Some(survey.flows)
    }

    pub fn class(&mut self, var: Var) -> Option<Class> {
        Some(self.classes.representative(self.of[var]?))
    }

    pub fn facts(&mut self, var: Var) -> Option<&Facts> {
        Some(self.classes.facts(self.of[var]?))
    }
}

struct Survey<'a> {
    program: &'a Program,
    flows: Flows,
    /// The class of every exception that is raised.
    raised: Class,
}

impl Survey<'_> {
    fn function(&mut self, function: FuncId) {
        self.flows.reached.push(function);
        for block in self.program.blocks_of(function) {
            block.lets().for_each(|binding| self.binding(binding, function));
            self.exit(&block.exit);
            if let Some(handler) = block.handler {
                self.joins(Atom::Var(self.program.blocks[handler].params[0]), self.raised);
            }
        }
    }

    fn binding(&mut self, Let { var, op, args, .. }: &Let, function: FuncId) {
        use Op::*;
        let result = Atom::Var(*var);
        match *op {
            Copy => self.pass(args, &[*var]),
            Block(tag) => self.block(result, Sole::One((tag, args.len())), args),
            Field { index, width } => {
                let layout = if width == 0 { Sole::Many } else { Sole::One((0, width as usize)) };
                self.facts(args[0]).layout.add(layout);
                self.holds(args[0], Part::Field(index), result);
            }
            RefGet | ArraySub => self.holds(args[0], Part::Contents, result),
            RefNew | ArrayNew => self.holds(result, Part::Contents, args[args.len() - 1]),
            RefSet | ArrayUpdate => self.holds(args[0], Part::Contents, args[args.len() - 1]),
            ArrayLength => {}
            ArrayCopy => self.share((args[0], Part::Contents), (args[2], Part::Contents)),
            VectorExtract => self.share((args[0], Part::Contents), (result, Part::Contents)),
            ArrayFromList | VectorFromList => self.list_of_contents(args[0], result),
            Continuation => {
                self.holds(result, Part::Contents, Atom::Var(self.program.results(function)[0]));
            }
            AtExit => _ = self.apply(args[0], &[Atom::UNIT]),
            Host(name, _) => match Intrinsic::named(&self.program.hosts[name]) {
                Some(Intrinsic::WeakNew) => {
                    self.holds(result, Part::Contents, args[0]);
                    self.expose(&[result]);
                }
                Some(Intrinsic::WeakGet) => self.list_of_contents(result, args[0]),
                _ => self.expose(&[&args[..], &[result]].concat()),
            },
            // No other operation hands on a block or a closure that it was given.
            _ => {
                self.expose(args);
                self.expose(&[result]);
            }
        }
    }

    fn exit(&mut self, exit: &Exit) {
        let (program, args) = (self.program, &exit.args[..]);
        let received = |index: usize| &program.blocks[exit.targets[index]].params[..];
        match &exit.kind {
            ExitKind::Jump => self.pass(args, received(0)),
            ExitKind::Call(_) if let Some(callee) = program.callee(exit) => {
                self.flows.classes.called.push(callee);
                self.pass(&args[1..], program.params(callee));
                self.pass(&atoms(program.results(callee)), received(0));
            }
            ExitKind::Call(_) => {
                let result = self.apply(args[0], &args[1..]);
                self.joins(Atom::Var(received(0)[0]), result);
            }
            ExitKind::If(Test::Equal) => self.expose(args),
            ExitKind::Case(keys) => {
                for (index, &key) in keys.iter().enumerate() {
                    if let Key::Tag(tag) = key {
                        let fields = atoms(received(index));
                        self.block(args[0], Sole::One((tag, fields.len())), &fields);
                    }
                }
            }
            ExitKind::Catch => {
                self.expose(args);
                received(0)
                    .iter()
                    .for_each(|&it| self.holds(args[0], Part::Field(1), Atom::Var(it)));
            }
            ExitKind::Raise | ExitKind::Reraise => self.joins(args[0], self.raised),
            ExitKind::Throw => self.holds(args[0], Part::Contents, args[1]),
            ExitKind::Abandon => _ = self.apply(args[0], &[Atom::UNIT]),
            ExitKind::If(_) | ExitKind::Return | ExitKind::Open => {}
        }
    }

    /// A constant has a class of its own each time, and its layout is fixed.
    fn class(&mut self, atom: Atom) -> Class {
        if let Some(class) = atom.var().and_then(|var| self.flows.of[var]) {
            return class;
        }
        let class = self.flows.classes.fresh();
        match atom {
            Atom::Var(var) => self.flows.of[var] = Some(class),
            Atom::Const(_) => self.flows.classes.expose(class),
            Atom::Int(_) | Atom::Real(_) | Atom::Long(_) => {}
        }
        if let Some(function) = self.program.named_function(atom) {
            self.closure(class, function);
        }
        class
    }

    /// A curried function is a chain of classes, each of which takes one argument.
    fn closure(&mut self, mut class: Class, function: FuncId) {
        let facts = self.flows.classes.facts(class);
        (facts.function, facts.waiting) = (Sole::One(function), vec![function]);
        let is_tupled = self.program.functions[function].tupled;
        for (index, &param) in (0..).zip(self.program.params(function)) {
            if index > 0 && !is_tupled {
                class = self.flows.classes.part(class, Part::Result);
                self.flows.classes.facts(class).function = Sole::Many;
            }
            let mut argument = self.flows.classes.part(class, Part::Argument);
            if is_tupled {
                self.flows.classes.facts(argument).layout = Sole::Many;
                argument = self.flows.classes.part(argument, Part::Field(index));
            }
            self.joins(Atom::Var(param), argument);
        }
        let result = self.flows.classes.part(class, Part::Result);
        self.joins(Atom::Var(self.program.results(function)[0]), result);
    }

    /// Gives the class of the result.
    fn apply(&mut self, closure: Atom, args: &[Atom]) -> Class {
        let mut class = self.class(closure);
        for &arg in args {
            self.flows.classes.apply(class);
            let parameter = self.flows.classes.part(class, Part::Argument);
            self.joins(arg, parameter);
            class = self.flows.classes.part(class, Part::Result);
        }
        class
    }

    fn facts(&mut self, atom: Atom) -> &mut Facts {
        let class = self.class(atom);
        self.flows.classes.facts(class)
    }

    fn joins(&mut self, atom: Atom, class: Class) {
        match atom {
            Atom::Var(var) if self.is_new(var) => self.flows.of[var] = Some(class),
            Atom::Var(_) | Atom::Const(_) => {
                let own = self.class(atom);
                self.flows.classes.join(own, class);
            }
            Atom::Int(_) | Atom::Real(_) | Atom::Long(_) => {}
        }
    }

    /// Whether nothing at all is known of a variable yet.
    fn is_new(&self, var: Var) -> bool {
        self.flows.of[var].is_none() && self.program.vars[var].function.is_none()
    }

    fn pass(&mut self, args: &[Atom], params: &[Var]) {
        for (&arg, &param) in args.iter().zip(params) {
            if matches!(arg, Atom::Var(_) | Atom::Const(_)) {
                let class = self.class(arg);
                self.joins(Atom::Var(param), class);
            }
        }
    }

    fn part(&mut self, whole: Atom, part: Part) -> Class {
        let whole = self.class(whole);
        self.flows.classes.part(whole, part)
    }

    fn holds(&mut self, whole: Atom, part: Part, value: Atom) {
        let part = self.part(whole, part);
        self.joins(value, part);
    }

    fn share(&mut self, a: (Atom, Part), b: (Atom, Part)) {
        let (a, b) = (self.part(a.0, a.1), self.part(b.0, b.1));
        self.flows.classes.join(a, b);
    }

    fn block(&mut self, block: Atom, layout: Sole<(u32, usize)>, fields: &[Atom]) {
        self.facts(block).layout.add(layout);
        (0..).zip(fields).for_each(|(index, &field)| self.holds(block, Part::Field(index), field));
    }

    /// The machine reads or makes `list`, whose items are what `holder` contains.
    fn list_of_contents(&mut self, list: Atom, holder: Atom) {
        let (list, contents) = (self.class(list), self.part(holder, Part::Contents));
        let classes = &mut self.flows.classes;
        classes.facts(list).layout = Sole::Many;
        for (index, class) in [(0, contents), (1, list)] {
            let field = classes.part(list, Part::Field(index));
            classes.join(field, class);
        }
    }

    fn expose(&mut self, atoms: &[Atom]) {
        for var in vars(atoms) {
            let class = self.class(Atom::Var(var));
            self.flows.classes.expose(class);
        }
    }
}
