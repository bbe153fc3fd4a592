//! Results go to standard output, notes to standard error.

use std::fmt::Display;
use std::io::{self, BufWriter, ErrorKind, Write};
use std::process::ExitCode;

use crate::workspace::{self, DiskError};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Outcome {
    Fine,
    /// The command did its work, and the answer is no.
    Faulty,
}

impl Outcome {
    pub fn faulty_if(is_faulty: bool) -> Self {
        if is_faulty { Self::Faulty } else { Self::Fine }
    }
}

pub enum Failure {
    /// Wrong usage, or a path that cannot be read.
    Usage(String),
    /// Nothing was written.
    Refused(String),
}

impl Failure {
    pub fn refused(cause: impl Display) -> Self {
        Self::Refused(cause.to_string())
    }
}

impl From<workspace::Error> for Failure {
    fn from(error: workspace::Error) -> Self {
        Self::Usage(error.to_string())
    }
}

impl From<DiskError> for Failure {
    fn from(error: DiskError) -> Self {
        Self::Usage(error.to_string())
    }
}

pub struct Output {
    stdout: BufWriter<Box<dyn Write>>,
    pub has_color: bool,
    /// After one failed write the rest are skipped, and the command still finishes its work.
    error: Option<io::Error>,
}

impl Output {
    pub fn new() -> Self {
        let has_color = anstream::AutoStream::choice(&io::stdout()) != anstream::ColorChoice::Never;
        let stdout: Box<dyn Write> = if has_color {
            Box::new(anstream::stdout())
        } else {
            Box::new(io::stdout())
        };
        Self {
            stdout: BufWriter::with_capacity(1 << 16, stdout),
            has_color,
            error: None,
        }
    }

    fn write(&mut self, write: impl FnOnce(&mut BufWriter<Box<dyn Write>>) -> io::Result<()>) {
        self.error = self.error.take().or_else(|| write(&mut self.stdout).err());
    }

    pub fn line(&mut self, text: impl Display) {
        self.write(|stdout| writeln!(stdout, "{text}"));
    }

    pub fn json(&mut self, value: &impl serde::Serialize) {
        self.write(|stdout| {
            serde_json::to_writer_pretty(&mut *stdout, value)
                .map_err(io::Error::from)
                .and_then(|()| writeln!(stdout))
        });
    }

    pub fn note(&mut self, text: impl Display) {
        self.aside("note", text);
    }

    pub fn aside(&mut self, kind: &str, text: impl Display) {
        self.write(Write::flush);
        _ = writeln!(io::stderr(), "{kind}: {}", harmless(&text.to_string()));
    }

    pub fn finish(mut self, result: Result<Outcome, Failure>) -> ExitCode {
        self.write(Write::flush);
        let unwritable = self
            .error
            .take()
            .filter(|error| error.kind() != ErrorKind::BrokenPipe);
        let (code, message) = match unwritable.map_or(result, |error| {
            Err(Failure::Usage(format!("cannot print: {error}")))
        }) {
            Ok(outcome) => return u8::from(outcome == Outcome::Faulty).into(),
            Err(Failure::Refused(message)) => (1, message),
            Err(Failure::Usage(message)) => (2, message),
        };
        self.aside("error", message);
        code.into()
    }
}

/// Text from a file or a file's name, with nothing left in it that a terminal would obey.
pub fn harmless(text: &str) -> String {
    text.chars()
        .map(|c| {
            if c.is_control() {
                c.escape_debug().to_string()
            } else {
                c.into()
            }
        })
        .collect()
}
