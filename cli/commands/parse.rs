//! `bnfls parse`.

use std::{
    fs::File,
    io::{self, Read, Write},
    path::Path,
};

use bnfls_model::{
    limits::MAX_INPUT_BYTES,
    run::{Run, STEP_BUDGET},
};
use bnfls_view::{Format, derivation, sentence};

use crate::{
    Answer,
    args::{Order, Parse, ParseFormat},
    remark,
    render::json,
    source::{Source, is_standard_stream},
};

fn read_sentence(path: &Path) -> Result<String, String> {
    let read = || -> io::Result<Vec<u8>> {
        let source: Box<dyn Read> =
            if is_standard_stream(path) { Box::new(io::stdin()) } else { Box::new(File::open(path)?) };
        let mut bytes = Vec::new();
        source.take(MAX_INPUT_BYTES as u64 + 1).read_to_end(&mut bytes)?;
        Ok(bytes)
    };
    let name = path.display();
    let bytes = read().map_err(|error| format!("{name}: cannot be read: {}", bnfls_files::cause(&error)))?;
    if bytes.len() > MAX_INPUT_BYTES {
        return Err(format!("{name}: the input is larger than the limit of {} MiB", MAX_INPUT_BYTES >> 20));
    }
    String::from_utf8(bytes)
        .map_err(|error| format!("{name}: the input is not UTF-8, at byte {}", error.utf8_error().valid_up_to()))
}

pub fn run(out: &mut dyn Write, arguments: &Parse) -> Answer {
    if is_standard_stream(&arguments.grammar.file) && arguments.input_file.as_deref().is_some_and(is_standard_stream) {
        return Err("the grammar and the input cannot both come from standard input".to_owned().into());
    }
    let source = Source::well_formed(&arguments.grammar, "nothing is parsed")?;
    let text = match &arguments.input_file {
        Some(path) => read_sentence(path)?,
        None => arguments.input.clone().unwrap_or_default(),
    };
    let run = match arguments.kind.lr() {
        Some(kind) => source.model.run_on_table(kind, &text, STEP_BUDGET),
        None => source.model.run(None, &text, STEP_BUDGET),
    };
    let run = run.map_err(|limit| source.failure(&limit))?;
    run.guess_note().iter().for_each(|note| remark(&format!("note: {note}")));
    source.model.lexing_notes().iter().for_each(|note| remark(&format!("note: {note}")));
    if !run.is_predictive {
        remark("note: the grammar is not LL(1), so the general parser was used");
    }
    print(out, arguments, &source, &run, &text)
}

fn print(out: &mut dyn Write, arguments: &Parse, source: &Source, run: &Run<'_>, text: &str) -> Answer {
    let (model, is_lr) = (&source.model, arguments.kind.lr().is_some());
    let has_trace = arguments.trace || is_lr;
    let order = match arguments.derivation {
        Some(Order::Leftmost) => derivation::Order::Leftmost,
        None if !is_lr => derivation::Order::Leftmost,
        Some(Order::Rightmost) | None => derivation::Order::Rightmost,
    };
    let past = |limit: String| source.failure(&limit);
    let handout = || derivation::handout(model, run, has_trace, order).map_err(past);
    match (arguments.format, arguments.derivation) {
        (ParseFormat::Json, wanted) => {
            let forms = wanted.and(run.trees().next()).map(|tree| derivation::forms(model, run, tree, order));
            json::parsed(out, model, run, text, has_trace, forms.transpose().map_err(past)?)?
        }
        (ParseFormat::Markdown, _) => handout()?.write(out, Format::Markdown)?,
        (ParseFormat::Latex, _) => handout()?.write(out, Format::Latex)?,
        (ParseFormat::Human, Some(_)) => handout()?.write(out, Format::Human)?,
        (ParseFormat::Human, None) => {
            if has_trace {
                sentence::trace(out, run)?;
            }
            sentence::outcome(out, run)?;
        }
    }
    Ok(run.is_accepted())
}
