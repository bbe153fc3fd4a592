//! `fix`.

use std::collections::{BTreeSet, HashMap};
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use similar::TextDiff;

use super::args::FixArgs;
use super::edit::edit_and_save;
use super::encoding::Conversion;
use super::output::{Failure, Outcome, Output, harmless};
use crate::document::{Change, ProjectChange};
use crate::inputs::Inputs;
use crate::json::Encoding;
use crate::lint::Severity;
use crate::storage::scan::Sources;
use crate::terminal::Fragment;
use crate::terminal::pinning::{code_page_candidates, pinning_note};
use crate::words::counted;
use crate::workspace::Workspace;

/// After this long the diff settles for a longer answer.
const DIFF_TIME: Duration = Duration::from_secs(1);

struct FixedFile {
    path: PathBuf,
    before: Arc<Fragment>,
    after: Arc<Fragment>,
    /// What it was read in, which `--encoding` may have named.
    encoding: Encoding,
    fixes: usize,
}

pub fn run(args: &FixArgs, output: &mut Output) -> Result<Outcome, Failure> {
    let (workspace, (mut sources, fixed)) = if args.dry_run {
        read_and_fix(args)?
    } else {
        edit_and_save(|| read_and_fix(args))?
    };
    for note in &sources.notes {
        output.note(note);
    }
    for file in &fixed {
        let path = file.path.display();
        if file.encoding != file.after.encoding {
            output.note(format_args!("{path}: {} becomes UTF-8", file.encoding));
        }
        if let Some(note) = pinning_note(&file.before, &file.after) {
            output.note(format_args!("{path}: {note}"));
        }
        if args.dry_run {
            print_diff(file, output);
        } else {
            output.line(format_args!(
                "{path}: fixed {}",
                counted(file.fixes, "problem")
            ));
        }
    }
    if fixed.is_empty() {
        output.note("nothing to fix");
    }

    let files = workspace.document().fragment_files();
    for file in &files {
        if let Some(candidates) = code_page_candidates(&file.fragment) {
            let path = file.path.display();
            output.note(format_args!("{path} is left as it is: {candidates}"));
        }
    }
    sources.files = files;
    let left = Inputs::of(&sources).check();
    if left.count(Severity::Error) + left.count(Severity::Warning) > 0 {
        let summary = left.summary();
        output.note(format_args!(
            "left for you to decide: {summary}; see `fragment-cli check`"
        ));
    }
    Ok(Outcome::Fine)
}

fn read_and_fix(args: &FixArgs) -> Result<(Workspace, (Sources, Vec<FixedFile>)), Failure> {
    let mut sources = Sources::read(&args.paths, args.reading.reading())?;
    args.reading.apply_kind(&mut sources.files);
    let mut workspace = Workspace::of_files(sources.files.clone(), sources.version);
    // What one project allows is fixed in none, which errs on the side of leaving things alone.
    let allowed: BTreeSet<_> = sources.allowed().into_iter().flatten().collect();
    for code in allowed {
        let change = Change::Project(ProjectChange::Allow(code));
        workspace.apply(change).map_err(Failure::refused)?;
    }
    let mut named = HashMap::new();
    let mut conversions = Vec::new();
    for file in workspace.document().files() {
        if let Some(Conversion { from, utf8 }) = args.encoding.convert(file.source())? {
            named.insert(file.id(), Encoding::CodePage(from.0));
            conversions.push(Change::replace(file, utf8));
        }
    }
    workspace.apply(conversions).map_err(Failure::refused)?;
    let counts: HashMap<_, _> = workspace
        .fix_all()
        .map_err(Failure::refused)?
        .into_iter()
        .collect();

    let mut fixed = Vec::new();
    for file in workspace.document().files() {
        let named = named.get(&file.id()).copied();
        let fixes = counts.get(&file.id()).unwrap_or(&0) + usize::from(named.is_some());
        if fixes > 0
            && let Some(before) = file.saved()
        {
            fixed.push(FixedFile {
                path: file.path().into(),
                before: before.clone(),
                after: file.fragment().clone(),
                encoding: named.unwrap_or(before.encoding),
                fixes,
            });
        }
    }
    Ok((workspace, (sources, fixed)))
}

fn print_diff(file: &FixedFile, output: &mut Output) {
    let path = harmless(&file.path.to_string_lossy());
    let diff = TextDiff::configure()
        .timeout(DIFF_TIME)
        .diff_lines(file.before.json.text(), file.after.json.text());
    let text = diff.unified_diff().header(&path, &path).to_string();
    output.lines(&text);
}
