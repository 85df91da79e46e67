//! Checks the files that `accept-files` and `reject-files` comments name. That reads the disk and can take long, so it
//! is a step of its own, after the other findings.

use std::path::{Path, PathBuf};

use bnfls_files::{ReadError, files_matching, read_ordinary};
use bnfls_grammar::cancel::checkpoint;
use bnfls_model::{
    Code, Model, SamplePattern,
    run::STEP_BUDGET,
    wording::{count, quoted},
};

use crate::{Finding, Findings};

/// One edit can break every sample. Past this many for one pattern, they are only counted.
const MOST_REPORTED: usize = 100;

/// A place in a sample file.
#[derive(Clone, Debug, PartialEq)]
pub struct SamplePlace {
    pub path: PathBuf,
    /// From 1.
    pub line: usize,
    /// The text of that line before the place.
    pub before: String,
    /// The token there, as far as its line goes.
    pub found: String,
    pub message: String,
}

impl SamplePlace {
    /// Of the token's start and end. From 1, in characters.
    pub fn columns(&self) -> (usize, usize) {
        let start = 1 + self.before.chars().count();
        (start, start + self.found.chars().count())
    }
}

/// The sample files of a grammar, found but not yet read.
pub struct Samples<'a> {
    model: &'a Model,
    files: Vec<(&'a SamplePattern, Vec<PathBuf>)>,
    folders: Vec<PathBuf>,
    problems: Vec<Finding>,
}

impl<'a> Samples<'a> {
    pub fn find(model: &'a Model) -> Self {
        let mut samples = Self { model, files: Vec::new(), folders: Vec::new(), problems: Vec::new() };
        // A broken rule would fail samples that are right.
        for pattern in model.steering.samples.iter().filter(|_| model.is_well_formed()) {
            let found = origin_of(model, pattern)
                .ok_or_else(|| "save this file first, so that it has a folder".to_owned())
                .and_then(|origin| files_matching(&origin, &pattern.text));
            let problem = match found {
                Ok(matches) => {
                    let problem = matches.files.is_empty().then(|| "no file matches it".to_owned());
                    samples.files.push((pattern, matches.files));
                    samples.folders.extend(matches.folders);
                    problem
                }
                Err(reason) => Some(reason),
            };
            if let Some(reason) = problem {
                samples.problems.push(unchecked(pattern, &pattern.text, &reason));
            }
        }
        samples
    }

    pub fn count(&self) -> usize {
        self.files.iter().map(|(_, files)| files.len()).sum()
    }

    /// The files and folders whose change could change the findings.
    pub fn paths(&self) -> impl Iterator<Item = &PathBuf> {
        self.files.iter().flat_map(|(_, files)| files).chain(&self.folders)
    }

    /// Adds what is wrong to `findings`. `progress` is told how many files are done, before each.
    pub fn check(self, findings: &mut Findings, progress: &mut dyn FnMut(usize)) {
        let (mut all, mut done) = (self.problems, 0);
        for (pattern, files) in self.files {
            let mut failed = 0;
            for path in files {
                checkpoint();
                progress(done);
                done += 1;
                let Some(finding) = check_file(self.model, pattern, path) else { continue };
                failed += 1;
                if failed <= MOST_REPORTED {
                    all.push(finding);
                }
            }
            if let Some(last) = all.last_mut().filter(|_| failed > MOST_REPORTED) {
                last.notes.push(("note", format!("{} not shown", count(failed - MOST_REPORTED, "more failed sample"))));
            }
        }
        for finding in all {
            if let Some(severity) = self.model.severity(finding.code, None) {
                findings.shown.push(Finding { severity, ..finding });
            }
        }
        findings.shown.sort_by_key(|finding| (finding.span.start, finding.code));
    }
}

/// The file that the comment is in.
fn origin_of(model: &Model, pattern: &SamplePattern) -> Option<PathBuf> {
    let (config, file) = (model.config(), model.document().file_at(pattern.span.start));
    let path = file.path.map(Path::to_owned).or_else(|| config.path.clone());
    path.or_else(|| Some(config.folder.as_ref()?.join("-")))
}

fn unchecked(pattern: &SamplePattern, name: &str, reason: &str) -> Finding {
    Finding::new(Code::BadDirective, pattern.span, format!("{} was not checked: {reason}", quoted(name)))
}

fn check_file(model: &Model, pattern: &SamplePattern, path: PathBuf) -> Option<Finding> {
    let folder = origin_of(model, pattern).and_then(|origin| Some(origin.parent()?.to_owned())).unwrap_or_default();
    let name = path.strip_prefix(folder).unwrap_or(&path).to_string_lossy().into_owned();
    let text = match read_ordinary(&path) {
        Ok((text, _)) => text,
        Err(ReadError::Binary) => return Some(unchecked(pattern, &name, "it is binary data")),
        Err(ReadError::Io(error)) => return Some(unchecked(pattern, &name, &bnfls_files::cause(&error))),
        Err(error) => return Some(unchecked(pattern, &name, &error.to_string())),
    };
    let run = match model.run(None, &text, STEP_BUDGET) {
        Ok(run) => run,
        Err(limit) => return Some(unchecked(pattern, &name, &limit)),
    };
    let (rule, name) = (quoted(model.grammar().name(run.start())), quoted(&name));
    let (message, place) = match (run.failure(), pattern.is_accepted) {
        (Some(failure), true) => {
            let (line, column) = (failure.line, failure.column);
            let place = SamplePlace {
                path,
                line,
                before: text[..failure.range.start].rsplit('\n').next().unwrap_or("").to_owned(),
                found: failure.found.and_then(|found| found.lines().next()).unwrap_or("").to_owned(),
                message: failure.message,
            };
            (format!("{rule} does not accept {name}, at line {line}, column {column}: {}", place.message), place)
        }
        (None, false) => {
            let message = "this is accepted".to_owned();
            let place = SamplePlace { path, line: 1, before: String::new(), found: String::new(), message };
            (format!("{rule} accepts {name}, which it should reject"), place)
        }
        _ => return None,
    };
    Some(Finding { sample: Some(place), ..Finding::new(Code::FailedExample, pattern.span, message) })
}
