//! Opens a grammar that the command line names.

use std::{
    io,
    path::{Path, PathBuf},
    sync::Arc,
};

use bnfls_files::{EXTENSIONS, Encoding, grammars_in, nearest_settings};
use bnfls_model::{Code, Config, Model, Settings, Words, wording::quoted};

use crate::{
    Failure,
    args::{Input, Reading},
    remark,
    render::human,
};

pub struct Source {
    pub path: PathBuf,
    /// What messages call it.
    pub name: String,
    pub text: String,
    pub encoding: Encoding,
    pub model: Model,
}

pub fn is_standard_stream(path: &Path) -> bool {
    path == Path::new("-")
}

/// The file itself, or the grammars in a folder.
pub fn files_at(path: &Path) -> Vec<Result<PathBuf, String>> {
    if !path.is_dir() {
        return vec![Ok(path.to_owned())];
    }
    let found: Vec<_> = grammars_in(path).collect();
    if found.is_empty() {
        remark(&format!("{}: no files that end in .{}", path.display(), EXTENSIONS.join(", .")));
    }
    found
}

impl Reading {
    pub fn flags(&self) -> Settings {
        Settings {
            start: Words(self.start.clone()),
            notation: self.notation.map(|family| family.name().to_owned()),
            ..Settings::default()
        }
    }
}

impl Source {
    /// Fails if the file cannot be read, or the flags do not fit it.
    pub fn read(path: &Path, flags: Settings) -> Result<Self, String> {
        let name = if is_standard_stream(path) { "<stdin>".to_owned() } else { path.display().to_string() };
        let read = if is_standard_stream(path) { bnfls_files::read(io::stdin()) } else { bnfls_files::read_file(path) };
        let (text, encoding) = read.map_err(|error| format!("{name}: {error}"))?;
        let config = Config {
            flags,
            surroundings: nearest_settings(path)?,
            lacks_greek: encoding == Encoding::Latin1,
            path: (!is_standard_stream(path)).then(|| path.to_owned()),
        };
        let model = Model::read(&text, Arc::new(config));
        if let Some(start) = model.unknown_start().filter(|_| model.start().is_some()) {
            return Err(format!("{name}: there is no rule {} to start from", quoted(start)));
        }
        Ok(Self { path: path.to_owned(), name, text, encoding, model })
    }

    /// A file that has rules. Its syntax errors go to standard error.
    pub fn with_rules(input: &Input) -> Result<Self, Failure> {
        let source = Self::read(&input.file, input.reading.flags())?;
        if let Some(limit) = source.model.past_limit() {
            return Err(source.failure(limit));
        }
        if !source.model.is_well_formed() {
            human::remark_on(
                &source,
                &bnfls_findings::findings_where(&source.model, &|code, _| code == Code::Syntax).shown,
            );
        }
        if source.model.start().is_none() { Err(Failure::Reported) } else { Ok(source) }
    }

    /// A file with no syntax error. `consequence` says what is not done otherwise.
    pub fn well_formed(input: &Input, consequence: &str) -> Result<Self, Failure> {
        let source = Self::with_rules(input)?;
        if source.model.is_well_formed() {
            Ok(source)
        } else {
            Err(source.failure(&format!("it has syntax errors, so {consequence}")))
        }
    }

    pub fn failure(&self, reason: &str) -> Failure {
        Failure::Because(format!("{}: {reason}", self.name))
    }

    /// The same file with another text.
    pub fn with_text(&self, text: String) -> Self {
        let model = Model::read(&text, self.model.config().clone());
        Self { path: self.path.clone(), name: self.name.clone(), text, encoding: self.encoding, model }
    }
}
