//! Calls between Rust and ML. Arguments and results pass through one queue, which is empty whenever
//! a user's code runs.

use std::any::Any;
use std::fmt;
use std::marker::PhantomData;
use std::panic::{self, AssertUnwindSafe};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};

use miniml_driver::{Entry, Input};
use miniml_host::{BuiltinException, Datum, Failure, Host, MAX_LENGTH, Outcome, Reply};
use miniml_syntax::Dialect;

use crate::value::{Marshal, Queue, Value};
use crate::{Halt, Installed, Toplevel, UNLIMITED, glue};

/// An ML function from `A` to `R`, which `Engine::call` applies. It belongs
/// to the engine that made it.
pub struct Function<A, R> {
    installed: Installed,
    owner: Weak<Mutex<Crossing>>,
    signature: PhantomData<fn(A) -> R>,
}

impl<A, R> Clone for Function<A, R> {
    fn clone(&self) -> Self {
        Self { owner: self.owner.clone(), ..*self }
    }
}

impl<A: Value, R: Value> fmt::Debug for Function<A, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "fn : {} -> {}", A::ml_type(), R::ml_type())
    }
}

#[derive(Default)]
struct Crossing {
    queue: Queue,
    /// What a registered function panicked with. It must not unwind through the machine.
    panic: Option<Box<dyn Any + Send>>,
}

/// Shared by the top level and the host functions that it registers.
#[derive(Clone, Default)]
pub(crate) struct Bridge(Arc<Mutex<Crossing>>);

impl Bridge {
    pub fn new(host: &mut Host) -> Self {
        let [bridge, taker, ints, reals, strings] = std::array::repeat(Self::default());
        host.register(glue::TAKE, move || taker.take_scalar());
        host.register(glue::PUT_INT, move |number: i64| ints.send(number));
        host.register(glue::PUT_REAL, move |number: f64| reals.send(number));
        host.register(glue::PUT_STRING, move |bytes: Vec<u8>| strings.send(bytes));
        bridge
    }

    /// Tidies up after a run that stopped early, and goes on with any panic that stopped it.
    pub fn recover(&self) {
        let Crossing { panic, .. } = std::mem::take(&mut *self.lock());
        if let Some(payload) = panic {
            panic::resume_unwind(payload);
        }
    }

    fn lock(&self) -> MutexGuard<'_, Crossing> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// A handler may catch the failure and go on, so the rest of the value is dropped then.
    fn take_scalar(&self) -> Reply {
        let queue = &mut self.lock().queue;
        let reply = match queue.pop_front().ok_or(Failure::BadArgument)? {
            Datum::Int(number) => number.into_reply(),
            Datum::Bytes(bytes) if bytes.len() > MAX_LENGTH => Err(BuiltinException::Size.into()),
            other => Ok(other),
        };
        reply.inspect_err(|_| queue.clear())
    }

    fn send(&self, value: impl Marshal) {
        value.put_in(&mut self.lock().queue);
    }

    fn receive<T: Marshal>(&self) -> Option<T> {
        let queue = &mut self.lock().queue;
        let value = T::take_from(queue);
        queue.clear();
        value
    }

    /// Serves a call from ML, as [`glue::import`] expects.
    fn serve<A: Value, R: Value>(
        &self,
        function: &mut impl FnMut(A) -> Result<R, String>,
    ) -> Result<bool, Failure> {
        let apply = || function(self.receive().ok_or("a string for the host is not UTF-8")?);
        match panic::catch_unwind(AssertUnwindSafe(apply)) {
            Ok(result) => Ok(result.map(|it| self.send(it)).map_err(|it| self.send(it)).is_ok()),
            Err(payload) => {
                self.lock().panic = Some(payload);
                Err(Failure::BadArgument)
            }
        }
    }
}

impl<'a> Toplevel<'a> {
    /// Evaluates an expression, and declares nothing.
    pub fn eval<T: Value>(&mut self, expression: &str) -> Result<T, Halt> {
        let ty = T::ml_type();
        let (mut subject, glue) = self.join(expression, &glue::result(&ty), ty.to_string())?;
        subject.decls.extend(glue.decls);
        let installed = self.load(subject.decls, &[], Vec::new(), false)?;
        self.run(installed, self.fuel)?;
        self.bridge.receive().ok_or(Halt::NotUtf8)
    }

    /// Evaluates an expression whose value is a function.
    pub fn function<A: Value, R: Value>(
        &mut self,
        expression: &str,
    ) -> Result<Function<A, R>, Halt> {
        let (argument, result) = (A::ml_type(), R::ml_type());
        let expected = format!("{argument} -> {result}");
        let (subject, glue) = self.join(expression, &glue::call(&argument, &result), expected)?;
        self.establish(subject, Vec::new())?;
        let installed = self.load(glue.decls, &[], Vec::new(), true)?;
        Ok(Function { installed, owner: Arc::downgrade(&self.bridge.0), signature: PhantomData })
    }

    pub fn call<A: Value, R: Value>(&mut self, f: &Function<A, R>, argument: A) -> Result<R, Halt> {
        self.call_with(self.fuel, f, argument)
    }

    /// As [`Self::call`], for a function that is known to end.
    pub fn call_unmetered<R: Value>(&mut self, function: &Function<(), R>) -> Result<R, Halt> {
        self.call_with(UNLIMITED, function, ())
    }

    /// Declares `name`, which must be an identifier, as a function that calls `function`.
    pub fn register<A: Value, R: Value>(
        &mut self,
        name: &str,
        mut function: impl FnMut(A) -> Result<R, String> + Send + 'static,
    ) -> Result<(), Halt> {
        let (bridge, host_name) = (self.bridge.clone(), format!("bridge_{}", self.units.len()));
        self.vm.host_mut().register(&host_name, move || bridge.serve(&mut function));
        let text = glue::import(name, &host_name, &A::ml_type(), &R::ml_type());
        let pending = self.admit(|session| session.enter_glue(&text, None))?;
        self.declare(pending)
    }

    fn call_with<A: Value, R: Value>(
        &mut self,
        fuel: u64,
        function: &Function<A, R>,
        argument: A,
    ) -> Result<R, Halt> {
        let is_ours = function.owner.as_ptr() == Arc::as_ptr(&self.bridge.0);
        assert!(is_ours, "this function belongs to another engine");
        self.bridge.send(argument);
        self.run(function.installed, fuel)?;
        self.bridge.receive().ok_or(Halt::NotUtf8)
    }

    /// Checks an expression, and then `glue`, which uses it as a value of the type `expected`.
    fn join(
        &mut self,
        expression: &str,
        glue: &str,
        expected: String,
    ) -> Result<(Entry<'a>, Entry<'a>), Halt> {
        let (name, text) = ("<expression>".to_owned(), expression.to_owned());
        let subject = self.check(&[Input::Text { name, text, dialect: Dialect::Standard }])?.entry;
        match self.admit(|session| session.enter_glue(glue, Some(&subject))) {
            Ok(glue) => Ok((subject, glue.entry)),
            Err(_) => Err(Halt::Mismatch { expected, found: self.session.type_of_it(&subject) }),
        }
    }
}
