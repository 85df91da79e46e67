//! Standard output, whose reader may leave early, or be a terminal that obeys control characters.

use std::io::{self, BufWriter, IsTerminal, Write};

use bnfls_model::wording::visible;
use bnfls_text::BREAKS;

use crate::args::{CheckFormat, Command};

pub fn standard_output(command: Option<&Command>) -> Box<dyn Write> {
    let buffered = BufWriter::with_capacity(1 << 16, Pipe { is_closed: false });
    // The excerpts of `check` have colours of their own, and its renderer keeps out those of the grammar.
    let is_coloured = matches!(command, Some(Command::Check(check)) if check.format == CheckFormat::Human);
    if io::stdout().is_terminal() && !is_coloured {
        Box::new(Tamed { inner: buffered, line: Vec::new() })
    } else {
        Box::new(buffered)
    }
}

/// Once the reader has left, as in `bnfls check . | head`, the rest is dropped and the command goes on to its answer.
struct Pipe {
    is_closed: bool,
}

impl Pipe {
    fn attempt(&mut self, action: impl FnOnce(io::Stdout) -> io::Result<()>) -> io::Result<()> {
        if self.is_closed {
            return Ok(());
        }
        match action(io::stdout()) {
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe => {
                self.is_closed = true;
                Ok(())
            }
            result => result,
        }
    }
}

impl Write for Pipe {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.attempt(|mut stdout| stdout.write_all(bytes)).map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.attempt(|mut stdout| stdout.flush())
    }
}

/// Shows control characters in place of passing them on. It takes whole lines, so that no character is cut in two.
struct Tamed<W> {
    inner: W,
    line: Vec<u8>,
}

impl<W: Write> Tamed<W> {
    fn pass_line(&mut self) -> io::Result<()> {
        let line = std::mem::take(&mut self.line);
        let line = String::from_utf8_lossy(&line);
        let text = line.trim_end_matches(BREAKS);
        write!(self.inner, "{}{}", visible(text), if line.ends_with('\n') { "\n" } else { "" })
    }
}

impl<W: Write> Write for Tamed<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        for piece in bytes.split_inclusive(|&byte| byte == b'\n') {
            self.line.extend(piece);
            if piece.ends_with(b"\n") {
                self.pass_line()?;
            }
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.pass_line()?;
        self.inner.flush()
    }
}
