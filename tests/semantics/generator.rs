//! Random programs of the textbook fragment, which are well typed and always end.

use miniml_machines::calculus::Feature;

#[derive(Clone, PartialEq)]
enum Type {
    Int,
    Bool,
    Nat,
    Pair(Box<Type>, Box<Type>),
    Sum(Box<Type>, Box<Type>),
    Arrow(Box<Type>, Box<Type>),
    Ref(Box<Type>),
    Cont(Box<Type>),
}

use Type::{Arrow, Bool, Cont, Int, Nat, Pair, Ref, Sum};

/// Few, so that they shadow one another often.
const NAMES: [&str; 4] = ["x", "y", "f", "x'"];

pub struct Generator {
    state: u64,
    feature: Option<Feature>,
    /// Only the body of a handler raises, so that most programs have a result.
    is_handled: bool,
    scope: Vec<(&'static str, Type)>,
}

/// Some definitions and an expression, which may use `feature`.
pub fn program(seed: u64, feature: Option<Feature>) -> String {
    let mut generator = Generator { state: seed, feature, is_handled: false, scope: Vec::new() };
    let mut text = String::from(if feature == Some(Feature::Exceptions) {
        "exception E of int;\n"
    } else {
        ""
    });
    for _ in 0..generator.below(3) {
        let (name, ty) = (generator.pick(&NAMES), generator.ty(1));
        text += &format!("val {name} : {} = {};\n", written(&ty), generator.exp(&ty, 2));
        generator.scope.push((name, ty));
    }
    let ty = generator.ty(2);
    text + &generator.exp(&ty, 5)
}

fn written(ty: &Type) -> String {
    match ty {
        Int => "int".to_owned(),
        Bool => "bool".to_owned(),
        Nat => "nat".to_owned(),
        Pair(a, b) => format!("({} * {})", written(a), written(b)),
        Sum(a, b) => format!("({}, {}) sum", written(a), written(b)),
        Arrow(a, b) => format!("({} -> {})", written(a), written(b)),
        Ref(a) => format!("{} ref", written(a)),
        Cont(a) => format!("{} cont", written(a)),
    }
}

impl Generator {
    /// A linear congruential generator, with Knuth's constants.
    fn below(&mut self, bound: usize) -> usize {
        self.state = self.state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (self.state >> 33) as usize % bound
    }

    fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())].clone()
    }

    fn ty(&mut self, depth: usize) -> Type {
        let choice = self.below(if depth == 0 { 4 } else { 8 });
        let mut part = || Box::new(self.ty(depth - 1));
        match choice {
            0 | 1 => Int,
            2 => Bool,
            3 => Nat,
            4 => Pair(part(), part()),
            5 => Sum(part(), part()),
            _ => Arrow(part(), part()),
        }
    }

    /// A new variable of type `bound`, and an expression in its scope.
    fn under(&mut self, bound: &Type, ty: &Type, depth: usize) -> (&'static str, String) {
        let name = self.pick(&NAMES);
        self.scope.push((name, bound.clone()));
        let body = self.exp(ty, depth);
        self.scope.pop();
        (name, body)
    }

    fn variable(&mut self, wanted: impl Fn(&Type) -> bool) -> Option<(&'static str, Type)> {
        let visible = NAMES.iter().filter_map(|name| self.scope.iter().rfind(|(it, _)| it == name));
        let fitting: Vec<_> = visible.filter(|(_, ty)| wanted(ty)).cloned().collect();
        (!fitting.is_empty()).then(|| self.pick(&fitting))
    }

    fn exp(&mut self, ty: &Type, depth: usize) -> String {
        if let Some((name, _)) = self.variable(|it| it == ty).filter(|_| self.below(depth + 1) == 0)
        {
            return name.to_owned();
        }
        let text = match (depth.checked_sub(1), self.below(6), self.feature) {
            (None, ..) => self.introduction(ty, 0),
            (Some(depth), 0 | 1, Some(feature)) => self.effect(feature, ty, depth),
            (Some(depth), 1 | 2, _) => self.operation(ty, depth),
            (Some(depth), ..) => self.elimination(ty, depth),
        };
        format!("({text})")
    }

    fn introduction(&mut self, ty: &Type, depth: usize) -> String {
        match ty {
            Int => self.pick(&["0", "1", "2", "3", "7", "~1", "~5", "12"]).to_owned(),
            Bool => self.pick(&["true", "false"]).to_owned(),
            Nat => self.pick(&["z", "s z", "s (s z)"]).to_owned(),
            Pair(a, b) => format!("⟨{}, {}⟩", self.exp(a, depth), self.exp(b, depth)),
            Sum(a, _) if self.below(2) == 0 => {
                format!("inl {} : {}", self.exp(a, depth), written(ty))
            }
            Sum(_, b) => format!("inr {} : {}", self.exp(b, depth), written(ty)),
            Arrow(a, b) => {
                let (x, body) = self.under(a, b, depth);
                format!("lam {x} : {}. {body}", written(a))
            }
            Ref(a) => format!("ref {}", self.exp(a, depth)),
            Cont(_) => unreachable!("a continuation is only ever a variable"),
        }
    }

    fn operation(&mut self, ty: &Type, depth: usize) -> String {
        let mut infix = |operators: &[&str], operand: &Type| {
            format!(
                "{} {} {}",
                self.exp(operand, depth),
                self.pick(operators),
                self.exp(operand, depth)
            )
        };
        match (ty, depth % 2) {
            (Int, _) => infix(&["+", "+", "-", "-", "*", "*", "div", "mod"], &Int),
            (Bool, 0) => infix(&["<", "<=", ">", ">=", "=", "<>"], &Int),
            (Bool, _) if depth == 1 => infix(&["=", "<>"], &Pair(Box::new(Nat), Box::new(Bool))),
            (Bool, _) => infix(&["andalso", "orelse"], &Bool),
            (Nat, _) => format!("{} {}", self.pick(&["s", "s", "pred"]), self.exp(&Nat, depth)),
            _ => self.introduction(ty, depth),
        }
    }

    fn elimination(&mut self, ty: &Type, depth: usize) -> String {
        let other = self.ty(1);
        let boxed = |a: &Type, b: &Type| (Box::new(a.clone()), Box::new(b.clone()));
        let ((a, b), choice) = (boxed(&other, ty), self.below(10));
        let (x, body) = self.under(if matches!(choice, 5 | 6) { &Nat } else { &other }, ty, depth);
        let mut exp = |ty: &Type| self.exp(ty, depth);
        match choice {
            0 => format!("{} {}", exp(&Arrow(a, b)), exp(&other)),
            1 => format!("let val {x} = {} in {body} end", exp(&other)),
            2 => format!("let name {x} = {} in {body} end", exp(&other)),
            3 => format!("if {} then {} else {}", exp(&Bool), exp(ty), exp(ty)),
            4 => format!("case {} of inl {x} => {body} | inr v => v", exp(&Sum(a, b))),
            5 => format!("case {} of z => {} | s {x} => {body}", exp(&Nat), exp(ty)),
            6 => format!(
                "(fix go. lam n. case n of z => {} | s m => (lam _. lam {x}. {body}) (go m) m) {}",
                exp(ty),
                exp(&Nat)
            ),
            7 if *ty == Int => {
                format!("min n >= {} mod 3. n > 3 orelse n = {}", exp(&Int), exp(&Int))
            }
            7 => format!("fst {}", exp(&Pair(b, a))),
            8 => format!("case {} of ⟨{x}, _⟩ => {body}", exp(&Pair(a, b))),
            _ => format!(
                "snd (fix p. ⟨lam {x} : {}. {body}, lam v. fst p v⟩) {}",
                written(&other),
                exp(&other)
            ),
        }
    }

    /// No continuation is stored and no reference holds a function, so neither makes a loop.
    fn effect(&mut self, feature: Feature, ty: &Type, depth: usize) -> String {
        let capability =
            self.variable(|it| matches!(it, Cont(_) | Ref(_))).filter(|_| self.below(3) > 0);
        match (feature, capability) {
            (_, Some((k, Cont(sent)))) => {
                format!("cc {k} {} : {}", self.exp(&sent, depth), written(ty))
            }
            (_, Some((r, _))) if *ty == Int => format!("!{r} + {}", self.exp(ty, depth)),
            (_, Some((r, _))) => {
                format!("{r} := !{r} + {}; {}", self.exp(&Int, depth), self.exp(ty, depth))
            }
            (Feature::Continuations, _) if matches!(ty, Int | Bool | Nat) => {
                let (k, body) = self.under(&Cont(Box::new(ty.clone())), ty, depth);
                format!("letcc {k} in {body}")
            }
            (Feature::References, _) => {
                let (r, body) = self.under(&Ref(Box::new(Int)), ty, depth);
                format!("let val {r} = ref {} in {body} end", self.exp(&Int, depth))
            }
            (Feature::Exceptions, _) if self.is_handled && self.below(2) == 0 => {
                format!("(raise E {}) : {}", self.exp(&Int, depth), written(ty))
            }
            (Feature::Exceptions, _) => {
                let ((x, caught), last) =
                    (self.under(&Int, ty, depth), self.pick(&["Div", "Match"]));
                let outer = std::mem::replace(&mut self.is_handled, true);
                let body = self.exp(ty, depth);
                self.is_handled = outer;
                format!("{body} handle E {x} => {caught} | {last} => {}", self.exp(ty, 0))
            }
            _ => self.elimination(ty, depth),
        }
    }
}
