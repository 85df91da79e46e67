//! `bnfls report` and `bnfls diagram`, which make pages and pictures of a grammar.

use std::{
    fs,
    io::{self, Write},
    path::Path,
};

use bnfls_model::{
    Settings,
    wording::{count, quoted},
};
use bnfls_view::{
    diagram::{Folder, standalone},
    page::Audience,
};

use crate::{
    Answer, Failure,
    args::{Diagram, Report},
    remark,
    source::{Source, is_standard_stream},
};

/// A page has room for more findings than a terminal.
const MOST_FINDINGS: usize = 10_000;

pub fn report(out: &mut dyn Write, arguments: &Report) -> Answer {
    let input = &arguments.grammar;
    let flags = Settings { max_diagnostics: Some(MOST_FINDINGS), ..input.reading.flags() };
    let source = Source::read(&input.file, flags)?.if_it_has_rules()?;
    let title = source
        .path
        .file_name()
        .filter(|_| !is_standard_stream(&source.path))
        .map_or("Grammar".into(), |name| name.to_string_lossy());
    let audience = if arguments.clean { Audience::Readers } else { Audience::Author };
    let page = bnfls_view::page::report(&source.model, &title, &arguments.input, audience)
        .map_err(|limit| source.failure(&limit))?;
    match arguments.output.as_ref().filter(|path| !is_standard_stream(path)) {
        Some(path) => write(&source, path, |path| bnfls_files::replace(path, page.as_bytes()))?,
        None => out.write_all(page.as_bytes())?,
    }
    Ok(true)
}

pub fn diagram(out: &mut dyn Write, arguments: &Diagram) -> Answer {
    let source = Source::with_rules(&arguments.input)?;
    let model = &source.model;
    let find = |name: &str| {
        model.find_rule(name).ok_or_else(|| source.failure(&format!("there is no rule {} to draw", quoted(name))))
    };
    let chosen = arguments.rule.as_deref().map(find).transpose()?;
    let Some(path) = arguments.output.as_ref().filter(|path| !is_standard_stream(path)) else {
        let rule = chosen.ok_or_else(|| "standard output takes one diagram: choose it with --rule".to_owned())?;
        out.write_all(standalone(model, rule).as_bytes())?;
        return Ok(true);
    };
    fs::create_dir_all(path)
        .map_err(|error| format!("{}: cannot be made a folder: {}", path.display(), bnfls_files::cause(&error)))?;
    let rules = chosen.map_or_else(|| model.grammar().named_rules().collect(), |rule| vec![rule]);
    let folder = Folder::new(model);
    for &rule in &rules {
        // Waiting for the disk, as `replace` does, would take a minute for a large grammar.
        write(&source, &path.join(folder.file_name(rule)), |path| fs::write(path, folder.svg(rule)))?;
    }
    remark(&format!("{}: {} in {}", source.name, count(rules.len(), "diagram"), path.display()));
    Ok(true)
}

fn write(source: &Source, path: &Path, save: impl FnOnce(&Path) -> io::Result<()>) -> Result<(), Failure> {
    let mut grammars = source.model.document().files().map(|file| source.path_at(file.start));
    if grammars.any(|grammar| bnfls_files::identity(grammar) == bnfls_files::identity(path)) {
        return Err(source.failure("the output would overwrite the grammar"));
    }
    save(path).map_err(|error| format!("{}: cannot be written: {}", path.display(), bnfls_files::cause(&error)).into())
}
