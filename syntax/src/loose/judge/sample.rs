//! The text that the judge reads in place of a file, put together line by line.

/// Of a rule or a preface with more lines, and of a longer line, the middle is left out.
const SAMPLE_LINES: usize = 60;
const SAMPLE_LINE_BYTES: usize = 1600;

#[derive(Default)]
pub(super) struct Sample {
    pub text: String,
    lines_since_head: usize,
    /// The latest of the lines that are being left out. It is kept if it is the last of them.
    held_back: String,
    pub is_abridged: bool,
}

impl Sample {
    pub fn push(&mut self, line: &str, indent: usize, after_blank_line: bool, is_head: bool) {
        if is_head {
            self.text.push_str(&std::mem::take(&mut self.held_back));
            self.lines_since_head = 0;
        }
        self.lines_since_head += 1;
        let is_left_out = self.lines_since_head > SAMPLE_LINES;
        self.is_abridged |= !self.held_back.is_empty() || line.len() > SAMPLE_LINE_BYTES;
        self.held_back.clear();
        let text = if is_left_out { &mut self.held_back } else { &mut self.text };
        text.extend(after_blank_line.then_some('\n'));
        text.extend(std::iter::repeat_n(' ', indent.min(200)));
        text.extend(two_ends(line));
        text.push('\n');
    }

    pub fn finish(self) -> String {
        self.text + &self.held_back
    }
}

/// A line in two pieces. Between them, a very long one lacks some alternatives or symbols.
fn two_ends(line: &str) -> [&str; 2] {
    if line.len() <= SAMPLE_LINE_BYTES {
        return [line, ""];
    }
    let boundary = |from: usize| (from..line.len()).find(|&at| line.is_char_boundary(at)).unwrap_or(line.len());
    let (head, tail) =
        (&line[..boundary(SAMPLE_LINE_BYTES / 2)], &line[boundary(line.len() - SAMPLE_LINE_BYTES / 2)..]);
    let cut = |mark: &str| Some([&head[..head.rfind(mark)?], &tail[tail.find(mark)?..]]);
    cut(" | ").or_else(|| cut(" ")).unwrap_or([head, tail])
}
