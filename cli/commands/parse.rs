//! `bnfls parse`.

use std::{
    fs::File,
    io::{self, Read, Write},
    path::Path,
};

use bnfls_model::{limits::MAX_INPUT_BYTES, run::STEP_BUDGET};
use bnfls_view::sentence;

use crate::{
    Answer,
    args::{Parse, TextOrJson},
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
    let run = source.model.run(None, &text, STEP_BUDGET).map_err(|limit| source.failure(&limit))?;
    source.model.lexing_notes().iter().for_each(|note| remark(&format!("note: {note}")));
    if !run.is_predictive {
        remark("note: the grammar is not LL(1), so the general parser was used");
    }
    if arguments.format == TextOrJson::Json {
        json::parsed(out, &source.model, &run, &text, arguments.trace)?;
    } else {
        if arguments.trace {
            sentence::trace(out, &run)?;
        }
        sentence::outcome(out, &run)?;
    }
    Ok(run.is_accepted())
}
