//! Opens a grammar that the command line names.

use std::{
    collections::HashMap,
    io,
    path::{Path, PathBuf},
    sync::Arc,
};

use bnfls_files::{EXTENSIONS, Encoding, grammars_in, nearest_settings, read_ordinary, with_imports};
use bnfls_model::{
    Code, Config, Model, Settings, Words,
    limits::MAX_FILE_BYTES,
    wording::{quoted, visible},
};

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
    /// That of each file that was read. Standard input's path is `-`.
    encodings: HashMap<PathBuf, Encoding>,
    pub model: Model,
}

pub fn is_standard_stream(path: &Path) -> bool {
    path == Path::new("-")
}

/// What messages call a file.
fn name_of(path: &Path) -> String {
    visible(&path.to_string_lossy()).into_owned()
}

/// The file itself, or the grammars in a folder. `also` has more endings to look for.
pub fn files_at(path: &Path, also: &[String]) -> Vec<Result<PathBuf, String>> {
    if !path.is_dir() {
        return vec![Ok(path.to_owned())];
    }
    let found: Vec<_> = grammars_in(path, also).collect();
    if found.is_empty() {
        let endings: Vec<&str> =
            EXTENSIONS.into_iter().chain(also.iter().map(|ending| ending.trim_start_matches('.'))).collect();
        remark(&format!("{}: no files that end in .{}", path.display(), endings.join(", .")));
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
    /// The file with all that it imports. Fails if it cannot be read, or the flags do not fit it.
    pub fn read(path: &Path, flags: Settings) -> Result<Self, String> {
        let name = if is_standard_stream(path) { "<stdin>".to_owned() } else { name_of(path) };
        let read = if is_standard_stream(path) { bnfls_files::read(io::stdin()) } else { bnfls_files::read_file(path) };
        let (text, encoding) = read.map_err(|error| format!("{name}: {error}"))?;
        let mut config = Config {
            flags,
            surroundings: nearest_settings(path)?,
            lacks_greek: false,
            folder: Some(PathBuf::new()),
            path: (!is_standard_stream(path)).then(|| path.to_owned()),
        };
        let mut encodings = HashMap::from([(path.to_owned(), encoding)]);
        let document = with_imports(Model::parse(&text, &config), &config, &mut |path, config| {
            let (text, encoding) = read_ordinary(path)?;
            encodings.insert(path.to_owned(), encoding);
            Ok(Model::parse(&text, config))
        });
        config.lacks_greek = encodings.values().any(|&encoding| encoding == Encoding::Latin1);
        // Decoding can make a text longer than its file.
        let model = if text.len() > MAX_FILE_BYTES {
            Model::too_large(Arc::new(config))
        } else {
            Model::new(document, Arc::new(config))
        };
        if let Some(start) = model.unknown_start().filter(|_| model.start().is_some() && model.is_complete()) {
            return Err(format!("{name}: there is no rule {} to start from", quoted(start)));
        }
        Ok(Self { path: path.to_owned(), name, encodings, model })
    }

    /// The named file by itself, without what it imports.
    pub fn alone(self) -> Self {
        if !self.model.document().is_joined() {
            return self;
        }
        let model = Model::new(self.model.document().file(0).document.clone(), self.model.config().clone());
        Self { model, ..self }
    }

    /// A file that has rules. Its syntax errors and failed imports go to standard error.
    pub fn with_rules(input: &Input) -> Result<Self, Failure> {
        Self::read(&input.file, input.reading.flags())?.if_it_has_rules()
    }

    /// A file with no syntax error and no failed import. `consequence` says what is not done otherwise.
    pub fn well_formed(input: &Input, consequence: &str) -> Result<Self, Failure> {
        Self::read(&input.file, input.reading.flags())?.if_well_formed(consequence)
    }

    pub fn if_it_has_rules(self) -> Result<Self, Failure> {
        if let Some(limit) = self.model.past_limit() {
            return Err(self.failure(limit));
        }
        if !self.model.is_well_formed() {
            let is_wanted = |code, _| code == Code::Syntax || code == Code::BadDirective && !self.model.is_complete();
            human::remark_on(&self, &bnfls_findings::findings_where(&self.model, &is_wanted).shown);
        }
        if self.model.start().is_none() { Err(Failure::Reported) } else { Ok(self) }
    }

    pub fn if_well_formed(self, consequence: &str) -> Result<Self, Failure> {
        let source = self.if_it_has_rules()?;
        if source.model.is_well_formed() {
            return Ok(source);
        }
        let fault = if source.model.is_complete() { "it has syntax errors" } else { "an import has failed" };
        Err(source.failure(&format!("{fault}, so {consequence}")))
    }

    pub fn failure(&self, reason: &str) -> Failure {
        Failure::Because(format!("{}: {reason}", self.name))
    }

    /// The path of the file that holds `offset`.
    pub fn path_at(&self, offset: u32) -> &Path {
        self.model.document().file_at(offset).path.unwrap_or(&self.path)
    }

    /// What messages call the file that holds `offset`.
    pub fn name_at(&self, offset: u32) -> String {
        let path = self.model.document().file_at(offset).path;
        path.map_or_else(|| self.name.clone(), name_of)
    }

    pub fn encoding_at(&self, offset: u32) -> Encoding {
        self.encodings[self.path_at(offset)]
    }
}
