use std::time::Duration;

use super::args::Fix;
use super::output::{Failure, Outcome, Output};
use crate::lint::{Severity, fix_all};
use crate::terminal::FragmentFile;
use crate::words::counted;
use crate::workspace::{Inputs, Plan};

/// After this long the diff settles for a longer answer.
const DIFF_TIME: Duration = Duration::from_secs(1);

pub fn run(args: &Fix, output: &mut Output) -> Result<Outcome, Failure> {
    let mut inputs = Inputs::of(
        &args.paths,
        args.reading.app(),
        args.reading.terminal.version,
    )?;
    let repaired = fix_all(&inputs.files, inputs.version);
    let (mut plan, mut done) = (Plan::default(), Vec::new());
    for (old, new) in inputs
        .files
        .iter()
        .zip(&repaired)
        .filter(|(_, new)| new.fixes > 0)
    {
        let fragment = &new.file.fragment;
        if old.fragment.encoding != fragment.encoding {
            output.note(format_args!(
                "{}: {} becomes UTF-8",
                old.path.display(),
                old.fragment.encoding
            ));
        }
        if args.dry_run {
            print_diff(old, &new.file, output);
        } else {
            plan.write(
                old.path.clone(),
                fragment.encoding.save_as_utf8(fragment.json.text()).into(),
            )?;
            done.push(format!(
                "{}: fixed {}",
                old.path.display(),
                counted(new.fixes, "problem")
            ));
        }
    }
    plan.carry_out().map_err(Failure::refused)?;
    done.iter().for_each(|line| output.line(line));
    if repaired.iter().all(|it| it.fixes == 0) {
        output.note("nothing to fix");
    }
    inputs.files = repaired.into_iter().map(|it| it.file).collect();
    let left = inputs.check();
    if left.count(Severity::Error) + left.count(Severity::Warning) > 0 {
        output.note(format_args!(
            "left for you to decide: {}; see `fragment-cli check`",
            left.summary()
        ));
    }
    Ok(Outcome::Fine)
}

fn print_diff(old: &FragmentFile, new: &FragmentFile, output: &mut Output) {
    let (path, diff) = (
        old.path.to_string_lossy(),
        similar::TextDiff::configure()
            .timeout(DIFF_TIME)
            .diff_lines(old.fragment.json.text(), new.fragment.json.text()),
    );
    if let Some(text) = diff
        .unified_diff()
        .header(&path, &path)
        .to_string()
        .strip_suffix('\n')
    {
        output.line(text);
    }
}
