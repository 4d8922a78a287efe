//! A top level that owns its syntax trees, and speaks in the API's terms.

use std::fmt;
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use bumpalo::Bump;
use miniml_driver::{Input, LoadOptions};
use miniml_engine::{Function, Halt, Toplevel, Value};
use miniml_syntax::{Dialect, Piece, pieces};

use super::error::render;
use super::{Error, Options, Output, source_text};

self_cell::self_cell! {
    struct Owned {
        owner: Bump,
        #[not_covariant]
        dependent: Toplevel,
    }
}

/// A compiler and a machine, with all that has been declared to them.
///
/// Engines share nothing. One stays on the thread that made it, and each thread can have its own.
pub struct Engine {
    toplevel: Owned,
    interrupter: Interrupter,
    warnings: Vec<String>,
}

/// Stops an [`Engine`] from another thread.
#[derive(Clone, Debug)]
pub struct Interrupter(Arc<AtomicBool>);

impl Interrupter {
    /// Makes the ML code that is running soon end with [`Error::Interrupted`]. No handler can catch
    /// that. If the engine is idle, nothing happens.
    pub fn interrupt(&self) {
        self.0.store(true, Ordering::Relaxed);
    }
}

impl Engine {
    /// An engine with the whole Basis Library, and nothing else declared.
    pub fn new(options: &Options) -> Self {
        let interrupter = Interrupter(Arc::default());
        let toplevel = Owned::new(Bump::new(), |arena| {
            let flag = interrupter.0.clone();
            let loading = LoadOptions { sandbox: options.settings.sandbox, ..Default::default() };
            Toplevel::new(
                arena,
                options.host(),
                &options.settings,
                loading,
                Default::default(),
                flag,
            )
        });
        Self { toplevel, interrupter, warnings: Vec::new() }
    }

    /// Compiles and runs Standard ML declarations, in the scope of the earlier ones. If that fails,
    /// none of them is declared, though effects that have happened remain.
    pub fn load(&mut self, source: &str) -> Result<(), Error> {
        self.load_input(source_text(source))
    }

    /// As [`Self::load`], for a source, `.mlb` or `.cm` file. The sandbox allows this.
    pub fn load_file(&mut self, path: impl AsRef<Path>) -> Result<(), Error> {
        self.load_input(Input::File(path.as_ref().to_owned()))
    }

    /// The compiler's warnings about the last source that was loaded, ready to print.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// Compiles and evaluates an expression, and declares nothing. Its code is kept as long as the
    /// engine is, so use [`Self::function`] for what is done often.
    ///
    /// ```
    /// let mut engine = miniml::Engine::new(&miniml::Options::new());
    /// assert_eq!(engine.eval::<Option<i64>>("Int.fromString \"42\"")?, Some(42));
    /// assert!(engine.eval::<String>("42").is_err());
    /// # Ok::<(), miniml::Error>(())
    /// ```
    pub fn eval<T: Value>(&mut self, expression: &str) -> Result<T, Error> {
        self.operate(|toplevel| toplevel.eval(expression))
    }

    /// Evaluates an expression, often just a name, to a function from `A` to `R`. It may be more
    /// polymorphic than that. Later declarations of the name do not affect the result.
    ///
    /// ```
    /// let mut engine = miniml::Engine::new(&miniml::Options::new());
    /// let take = engine.function::<(Vec<f64>, i64), Vec<f64>>("List.take")?;
    /// assert_eq!(engine.call(&take, (vec![0.5, 1.5, 2.5], 2))?, [0.5, 1.5]);
    /// # Ok::<(), miniml::Error>(())
    /// ```
    pub fn function<A: Value, R: Value>(
        &mut self,
        expression: &str,
    ) -> Result<Function<A, R>, Error> {
        self.operate(|toplevel| toplevel.function(expression))
    }

    /// Applies a function. Nothing is compiled.
    ///
    /// # Panics
    /// If another engine made `function`.
    pub fn call<A: Value, R: Value>(
        &mut self,
        function: &Function<A, R>,
        argument: A,
    ) -> Result<R, Error> {
        self.operate(|toplevel| toplevel.call(function, argument))
    }

    /// Declares `name` as an ML function from `A` to `R`, for the code that is loaded afterwards.
    /// `Err(message)` raises `Fail message`. A panic stops the ML code, and goes on in the caller
    /// of the engine.
    ///
    /// ```
    /// let mut engine = miniml::Engine::new(&miniml::Options::new());
    /// engine.register("hypot", |(x, y): (f64, f64)| Ok(x.hypot(y)))?;
    /// assert_eq!(engine.eval::<f64>("hypot (3.0, 4.0)")?, 5.0);
    /// # Ok::<(), miniml::Error>(())
    /// ```
    pub fn register<A: Value, R: Value>(
        &mut self,
        name: &str,
        function: impl FnMut(A) -> Result<R, String> + Send + 'static,
    ) -> Result<(), Error> {
        if pieces(name, Dialect::Standard).next() != Some((Piece::Name, 0..name.len())) {
            return Err(Error::Compile(format!("`{name}` is not an alphanumeric identifier")));
        }
        self.operate(|toplevel| toplevel.register(name, function))
    }

    /// What has been captured since the last call of this.
    pub fn take_output(&mut self) -> Output {
        self.toplevel.with_dependent_mut(|_, toplevel| Output::take_from(toplevel.vm().host_mut()))
    }

    /// A handle that can be sent to another thread.
    pub fn interrupter(&self) -> Interrupter {
        self.interrupter.clone()
    }

    /// Runs the actions given to `OS.Process.atExit`. Dropping an engine runs no ML code.
    pub fn finish(&mut self) -> Result<(), Error> {
        self.operate(|toplevel| toplevel.finish())
    }

    fn load_input(&mut self, input: Input) -> Result<(), Error> {
        let mut warnings = Vec::new();
        let result = self.operate(|toplevel| {
            let pending = toplevel.check(&[input])?;
            warnings = render(&pending.entry.warnings, toplevel.session().sources());
            toplevel.declare(pending)
        });
        self.warnings = warnings;
        result
    }

    /// Leaves the output flushed. The operation's own failure comes before one in writing.
    fn operate<T>(
        &mut self,
        operation: impl FnOnce(&mut Toplevel) -> Result<T, Halt>,
    ) -> Result<T, Error> {
        self.toplevel.with_dependent_mut(|_, toplevel| {
            toplevel.clear_interrupt();
            let result = operation(toplevel);
            let flushed = toplevel.vm().host_mut().flush().map_err(Error::Output);
            let value = result.map_err(|it| Error::of_halt(it, toplevel.session().sources()))?;
            flushed.map(|()| value)
        })
    }
}

impl fmt::Debug for Engine {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Engine").finish_non_exhaustive()
    }
}
