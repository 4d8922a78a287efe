use super::*;
use crate::shape::Constructor;

/// An engine whose values are indices into a table of these.
enum Object {
    Scalar(Datum<'static>),
    Block(usize, Vec<usize>),
    Packet(&'static str, Option<(usize, Rc<Shape>)>),
}

#[derive(Default)]
struct Heap(Vec<Object>);

impl Heap {
    fn add(&mut self, object: Object) -> usize {
        self.0.push(object);
        self.0.len() - 1
    }

    fn int(&mut self, number: i64) -> usize {
        self.add(Object::Scalar(Datum::Int(number)))
    }

    fn block(&mut self, tag: usize, fields: &[usize]) -> usize {
        self.add(Object::Block(tag, fields.to_vec()))
    }

    fn list(&mut self, items: &[usize]) -> usize {
        let nil = self.block(0, &[]);
        items.iter().rfold(nil, |tail, &head| self.block(1, &[head, tail]))
    }

    fn fields(&self, value: usize) -> Option<&[usize]> {
        match &self.0[value] {
            Object::Block(_, fields) => Some(fields),
            _ => None,
        }
    }
}

impl Inspect for Heap {
    type Value = usize;

    fn scalar(&self, value: &usize, _: &mut Meter) -> Result<Datum<'_>, ShowError> {
        match &self.0[*value] {
            Object::Scalar(datum) => Ok(datum.clone()),
            _ => Err(ShowError::Malformed),
        }
    }

    fn field(&self, record: &usize, index: usize, _: usize) -> Option<usize> {
        self.fields(*record)?.get(index).copied()
    }

    fn uncons(&self, list: &usize) -> Option<Option<(usize, usize)>> {
        Some(self.fields(*list)?.first_chunk().map(|&[head, tail]| (head, tail)))
    }

    fn tag(&self, value: &usize, _: &Datatype) -> Option<usize> {
        match &self.0[*value] {
            Object::Block(tag, _) => Some(*tag),
            _ => None,
        }
    }

    fn argument(&self, value: &usize, datatype: &Datatype, tag: usize) -> Option<usize> {
        if datatype.constructors[tag].fields > 1 { Some(*value) } else { self.contents(value) }
    }

    fn contents(&self, reference: &usize) -> Option<usize> {
        self.field(reference, 0, 1)
    }

    fn element(&self, sequence: &usize, index: usize) -> Option<Option<usize>> {
        Some(self.fields(*sequence)?.get(index).copied())
    }

    fn identity(&self, value: &usize) -> Option<usize> {
        Some(*value)
    }

    fn packet(&self, exception: &usize, _: &mut Meter) -> Result<Packet<usize>, ShowError> {
        match &self.0[*exception] {
            Object::Packet(name, argument) => {
                Ok(Packet { name: name.to_string(), argument: argument.clone() })
            }
            _ => Err(ShowError::Malformed),
        }
    }
}

/// `root`, under `datatype 'a t = Leaf | One of 'a | Two of 'a t * 'a t | Loop of 'a t ref`.
fn shape(root: Type) -> Shape {
    let this = || Type::Data(0, vec![Type::Parameter(0)]);
    let constructors = [
        ("Leaf", None, 0),
        ("One", Some(Type::Parameter(0)), 1),
        ("Two", Some(Type::Tuple(vec![this(), this()])), 2),
        ("Loop", Some(Type::Ref(Box::new(this()))), 1),
    ]
    .map(|(name, argument, fields)| Constructor { name: name.into(), argument, fields });
    Shape { root, datatypes: vec![Datatype { constructors: constructors.into() }] }
}

fn tree(element: Type) -> Type {
    Type::Data(0, vec![element])
}

fn list(element: Type) -> Type {
    Type::List(Box::new(element))
}

fn shown(heap: &Heap, root: usize, ty: Type, options: Options) -> String {
    value(heap, root, &shape(ty), &options, &mut Meter::default()).unwrap()
}

#[test]
fn literals() {
    let spelt = |ty, scalar| literal(&ty, &scalar).unwrap();
    assert_eq!(spelt(Type::Int, Datum::Int(-2)), "~2");
    assert_eq!(spelt(Type::Word, Datum::Int(-1)), "0wx7FFFFFFFFFFFFFFF");
    assert_eq!(spelt(Type::Real, Datum::Real(-1.0)), "~1.0");
    assert_eq!(spelt(Type::Char, Datum::Int(10)), r#"#"\n""#);
    assert_eq!(spelt(Type::String, Datum::Bytes(b"a\"\x01\xFF".into())), r#""a\"\^A\255""#);
}

#[test]
fn only_an_applied_argument_is_bracketed() {
    let mut heap = Heap::default();
    let (number, leaf) = (heap.int(-1), heap.block(0, &[]));
    let inner = heap.block(1, &[number]);
    let outer = heap.block(1, &[inner]);
    let two = heap.block(2, &[outer, leaf]);
    let ty = tree(tree(Type::Int));
    assert_eq!(shown(&heap, two, ty.clone(), Options::default()), "Two (One (One ~1), Leaf)");
    let shallow = Options { depth: Some(3), ..Options::default() };
    assert_eq!(shown(&heap, two, ty, shallow), "Two (One ..., Leaf)");
}

#[test]
fn records_sequences_and_exceptions() {
    let mut heap = Heap::default();
    let one = heap.int(1);
    let array = heap.block(0, &[one, one]);
    let bytes = heap.add(Object::Scalar(Datum::Bytes(b"\x0A".into())));
    let packet = heap.add(Object::Packet("E", Some((one, Rc::new(shape(Type::Int))))));
    let record = heap.block(0, &[array, array, bytes, packet]);
    let ty = Type::Record(vec![
        ("a".into(), Type::Array(Box::new(Type::Int))),
        ("b".into(), Type::Array(Box::new(Type::Function))),
        ("c".into(), Type::Bytes(Box::new(Type::Word))),
        ("d".into(), Type::Exn),
    ]);
    let expected = "{a = [|1, 1|], b = [|fn, fn|], c = #[0wxA], d = E 1}";
    assert_eq!(shown(&heap, record, ty, Options::default()), expected);
}

#[test]
fn a_cycle_is_marked() {
    let mut heap = Heap::default();
    let knot = heap.block(3, &[1]);
    heap.block(0, &[knot]);
    assert_eq!(
        shown(&heap, knot, tree(Type::Int), Options::default()),
        "Loop (ref (Loop <cycle>))"
    );
}

#[test]
fn depth_takes_no_host_stack_and_length_is_bounded() {
    let mut heap = Heap::default();
    let leaf = heap.block(0, &[]);
    let deep = (0..300_000).fold(leaf, |left, _| heap.block(2, &[left, leaf]));
    let expected = "Two (".repeat(300_000) + "Leaf" + &", Leaf)".repeat(300_000);
    assert!(shown(&heap, deep, tree(Type::Int), Options::default()) == expected);
    let options = Options { max_bytes: 7, ..Options::default() };
    let cut = value(&heap, deep, &shape(tree(Type::Int)), &options, &mut Meter::default());
    assert_eq!(cut, Err(ShowError::TooLong("Two (Tw".into())));
}

#[test]
fn long_lists_are_cut_or_wrapped() {
    let mut heap = Heap::default();
    let numbers: Vec<_> = (100..105).map(|number| heap.int(number)).collect();
    let row = heap.list(&numbers);
    let rows = heap.list(&[row, row]);
    let short = Options { length: Some(2), ..Options::default() };
    let expected = "[[100, 101, ...], [100, 101, ...]]";
    assert_eq!(shown(&heap, rows, list(list(Type::Int)), short), expected);
    let narrow = Options { width: Some(18), ..Options::default() };
    let expected = "[[100, 101, 102,\n  103, 104],\n [100, 101, 102,\n  103, 104]]";
    assert_eq!(shown(&heap, rows, list(list(Type::Int)), narrow), expected);
}

#[test]
fn a_shape_that_does_not_fit_is_an_error() {
    let mut heap = Heap::default();
    let block = heap.block(9, &[]);
    for ty in [Type::Int, Type::Exn, Type::Parameter(0), Type::Data(1, vec![]), tree(Type::Int)] {
        assert_eq!(
            value(&heap, block, &shape(ty), &Options::default(), &mut Meter::default()),
            Err(ShowError::Malformed)
        );
    }
}
