//! `import`.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use serde_json::json;

use super::args::ImportArgs;
use super::edit::edit_and_save;
use super::encoding::EncodingArgs;
use super::output::{Failure, Outcome, Output};
use crate::color::Scheme;
use crate::color::formats::Imported;
use crate::document::{Change, Document, SchemeNames};
use crate::json::{CodePage, Decoded, Encoding, FaultKind};
use crate::storage::import::{self, Contents};
use crate::storage::scan::{self, Foreign, recognize, stdin};
use crate::storage::{DiskError, Error, Home, disk, refuse_guess};
use crate::terminal::pinning::{in_utf8, pinning_note};
use crate::terminal::{Fragment, FragmentFile, Version};
use crate::words::counted;
use crate::workspace::Workspace;

/// The schemes that were read, each with its file.
type Sources = Vec<(PathBuf, Imported)>;

/// Which of the schemes are taken, and under which names.
struct Admission {
    schemes: Vec<Scheme>,
    notes: Vec<String>,
}

pub fn run(args: &ImportArgs, output: &mut Output) -> Result<Outcome, Failure> {
    let mut sources = Vec::new();
    let mut outcome = Outcome::Fine;
    let mut unreadable = Vec::new();
    for path in &args.paths {
        if !stdin::is_named_by(path)
            && let Err(error) = path.metadata()
        {
            unreadable.push(DiskError::reading(path)(error));
        } else if read_schemes(path, args.encoding.page, &mut sources, output) == Outcome::Faulty {
            outcome = Outcome::Faulty;
        }
    }
    // The last of them ends the command, and is printed then.
    let last_unreadable = unreadable.pop();
    for error in unreadable {
        output.error(error);
    }

    match &args.into {
        Some(path) => add_to(path, &args.encoding, &sources, output)?,
        None => print(&sources, output),
    }
    match last_unreadable {
        Some(error) => Err(error.into()),
        None => Ok(outcome),
    }
}

/// Reads a file or a folder of them, and goes on past those that hold no scheme.
fn read_schemes(
    path: &Path,
    page: Option<CodePage>,
    sources: &mut Sources,
    output: &mut Output,
) -> Outcome {
    let files = import::files_at(path);
    if files.is_empty() {
        output.error(format_args!("{} holds no files", path.display()));
        return Outcome::Faulty;
    }
    let mut outcome = Outcome::Fine;
    for file in files {
        let contents = if stdin::is_named_by(&file) {
            import::contents_of_stdin(page)
        } else {
            import::contents(&file, page)
        };
        match contents {
            Ok(Contents::Schemes(found)) => {
                sources.extend(found.into_iter().map(|scheme| (file.clone(), scheme)));
            }
            Ok(Contents::InDoubt(candidates)) => {
                output.error(Error::unusable(&file, candidates));
                outcome = Outcome::Faulty;
            }
            Err(error) => {
                output.error(error);
                outcome = Outcome::Faulty;
            }
        }
    }
    outcome
}

fn admit(sources: &Sources, mut names: SchemeNames) -> Admission {
    let mut schemes = Vec::new();
    let mut notes = Vec::new();
    for (file, imported) in sources {
        let file = file.display();
        let wanted = &imported.scheme.name;
        notes.extend(imported.notes.iter().map(|note| format!("{file}: {note}")));
        let Some(scheme) = names.admit(&imported.scheme) else {
            notes.push(format!("{file}: {wanted:?} is there already"));
            continue;
        };
        if scheme.name != *wanted {
            let name = &scheme.name;
            notes.push(format!(
                "{file}: another scheme is named {wanted:?}, so this one is {name:?}"
            ));
        }
        schemes.push(scheme);
    }
    Admission { schemes, notes }
}

fn print(sources: &Sources, output: &mut Output) {
    let admission = admit(sources, SchemeNames::default());
    for note in &admission.notes {
        output.note(note);
    }
    let schemes: Vec<_> = admission.schemes.iter().map(Scheme::to_json).collect();
    output.json(&json!({ "schemes": schemes }));
}

fn add_to(
    path: &Path,
    encoding: &EncodingArgs,
    sources: &Sources,
    output: &mut Output,
) -> Result<(), Failure> {
    let (_, admission) = edit_and_save(|| read_and_add(path, encoding, sources))?;
    for note in &admission.notes {
        output.note(note);
    }
    let added = counted(admission.schemes.len(), "scheme");
    output.line(format_args!("{}: added {added}", path.display()));
    Ok(())
}

fn read_and_add(
    path: &Path,
    named: &EncodingArgs,
    sources: &Sources,
) -> Result<(Workspace, Admission), Failure> {
    let document = read_target(path)?;
    let mut admission = admit(sources, SchemeNames::of(document.schemes()));
    if admission.schemes.is_empty() {
        // With nothing to add, a file that is not there is not made.
        return Ok((
            Workspace::of_files(Vec::new(), document.version()),
            admission,
        ));
    }

    let path = path.display();
    let refusal = || {
        Failure::Refused(format!(
            "{path} is faulty, so nothing was added; `fragment-cli check` says why"
        ))
    };
    let file = &document.files()[0];
    let (encoding, utf8) = match named.convert(file.source())? {
        Some(conversion) => (Encoding::CodePage(conversion.from.0), conversion.utf8),
        None if file.fragment().damaged => return Err(refusal()),
        None => {
            refuse_guess(file.source()).map_err(Failure::refused)?;
            (file.fragment().encoding, in_utf8(file.fragment()))
        }
    };
    if !is_safe_to_add_to(&utf8) {
        return Err(refusal());
    }
    if !encoding.is_utf8() {
        admission
            .notes
            .push(format!("{path} was converted from {encoding} to UTF-8"));
    }
    if let Some(note) = pinning_note(file.fragment(), &utf8) {
        admission.notes.push(format!("{path}: {note}"));
    }
    let changes = vec![
        Change::replace(file, utf8),
        Change::AddSchemes {
            file: file.id(),
            schemes: admission.schemes.clone(),
        },
    ];
    let mut workspace = Workspace::new(document, Home::Scattered);
    workspace.apply(changes).map_err(|_| refusal())?;
    Ok((workspace, admission))
}

/// The fragment at `path`, or an empty one if there is no such file yet.
fn read_target(path: &Path) -> Result<Document, Failure> {
    let version = Version::default();
    let app = disk::name_of(disk::folder_of(&disk::absolute(path)));
    let (file, saved) = match scan::load(path, &app, version) {
        Ok(file) => {
            refuse_foreign(&file)?;
            let saved = Arc::clone(&file.fragment);
            (file, Some(saved))
        }
        Err(error) if error.is_missing() => {
            let empty = Fragment::load(Decoded::default(), &app, version);
            (FragmentFile::new(path.into(), empty), None)
        }
        Err(error) => return Err(error.into()),
    };
    Ok(Document::with_saved_texts(
        &app,
        version,
        vec![(file, saved)],
    ))
}

fn refuse_foreign(file: &FragmentFile) -> Result<(), Failure> {
    let json = &file.fragment.json;
    let cause = match recognize::foreign(file) {
        // Schemes beside its own keys would only spoil it.
        _ if scan::is_bare_scheme(&file.fragment) => "it is a scheme, not a fragment".into(),
        None | Some(Foreign::Doubtful) => return Ok(()),
        Some(Foreign::NotJson) if json.text().trim().is_empty() => return Ok(()),
        Some(reason) => reason.to_string(),
    };
    let path = file.path.display();
    Err(Failure::Refused(format!(
        "nothing was added to {path}: {cause}"
    )))
}

/// Whether the text is sound or has no value at all.
fn is_safe_to_add_to(fragment: &Fragment) -> bool {
    let mut faults = fragment.json.faults().iter();
    let is_blank = fragment.json.root().is_none();
    faults.all(|fault| is_blank && fault.kind == FaultKind::NoValue)
}
