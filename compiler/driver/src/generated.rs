//! The sources that stand for a `.lex` or a `.grm` file: those beside it if they are up to date,
//! and otherwise ones that are made in memory.

use std::path::{Path, PathBuf};

use miniml_generators::Generated;
use miniml_syntax::{Copied, Diagnostic, Dialect, Origin, SourceMap, Span};
use rustc_hash::FxHashMap;

use crate::error::Result;
use crate::files::Request;
use crate::loader::Loader;
use crate::tools::Tool;

/// What has been generated, by the path that it would have, with the offset of its specification.
pub(crate) type Outputs = FxHashMap<PathBuf, (Generated, u32)>;

impl Loader<'_, '_> {
    /// The files to load for `request`: itself, unless it is a specification.
    pub fn expand(&mut self, request: &Request) -> Result<Vec<Request>> {
        let Some(tool) = Tool::of(&request.path) else { return Ok(vec![request.clone()]) };
        let outputs = tool.outputs(&request.path);
        let modified = |path: &Path| path.metadata().and_then(|it| it.modified()).ok();
        let written = modified(&request.path);
        if outputs.iter().all(|output| output.exists() && modified(output) >= written) {
            self.files.depend_on(request);
        } else {
            self.generate(tool, request)?;
        }
        Ok(outputs.into_iter().map(|path| Request { path, span: request.span }).collect())
    }

    /// Adds a source file to the map, and gives its offset. One that a tool would write, and that
    /// is not there, is generated.
    pub fn read_source(&mut self, request: &Request, dialect: Dialect) -> Result<u32> {
        let specification = Request { path: request.path.with_extension(""), span: request.span };
        if let Some(tool) = Tool::of(&specification.path)
            && tool.outputs(&specification.path).contains(&request.path)
            && !request.path.exists()
            && specification.path.exists()
        {
            self.generate(tool, &specification)?;
        }
        let Some((Generated { text, copies }, from)) = self.generated.get(&request.path).cloned()
        else {
            let text = self.files.read(request)?;
            return Ok(self.add_source(request.name(), text, dialect, Origin::User)?.base);
        };
        let name = format!("<generated>/{}", request.name());
        let file = self.add_source(name, text, dialect, Origin::User)?;
        let offset = |index: usize| file.base + index as u32;
        let copies = copies.iter().map(|copy| Copied {
            span: Span { start: offset(copy.output.start), end: offset(copy.output.end) },
            original: from + copy.spec_start as u32,
        });
        file.copies = copies.collect();
        Ok(file.base)
    }

    fn generate(&mut self, tool: Tool, request: &Request) -> Result<()> {
        let outputs = tool.outputs(&request.path);
        if self.generated.contains_key(&outputs[0]) {
            return Ok(());
        }
        let text = self.files.read(request)?;
        let file = self.add_source(request.name(), text, Dialect::Standard, Origin::User)?;
        let (base, mut products) = (file.base, tool.generate(file)?);
        let modules = products.modules.into_iter().map(|module| (module, base));
        self.generated.extend(outputs.into_iter().zip(modules));
        self.warnings.append(&mut products.warnings);
        Ok(())
    }
}

/// Whether a diagnostic points at something that a tool wrote, rather than a person.
pub(crate) fn blames_tool(diagnostic: &Diagnostic, sources: &SourceMap) -> bool {
    let Some(span) = diagnostic.primary.as_ref().map(|label| label.span) else { return false };
    let original = sources.original(span);
    sources.file(span).is_some_and(|file| !file.copies.is_empty())
        && (original == span || original.end - original.start != span.end - span.start)
}
