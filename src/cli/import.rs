use std::path::Path;

use serde_json::{Value, json};

use super::args::Import;
use super::output::{Failure, Outcome, Output};
use crate::json::{Decoded, apply, decode};
use crate::lint::in_utf8;
use crate::terminal::load::List;
use crate::terminal::{Fragment, Version};
use crate::words::counted;
use crate::workspace::disk::{self, MAX_TEXT_BYTES};
use crate::workspace::import::{self, Names};
use crate::workspace::{DiskError, Plan};

pub fn run(args: &Import, output: &mut Output) -> Result<Outcome, Failure> {
    let target = args.into.as_deref().map(read_target).transpose()?;
    let mut names = Names::of(
        target
            .iter()
            .flat_map(|fragment| &fragment.schemes)
            .map(|entry| &entry.scheme),
    );
    let (mut schemes, mut outcome, mut unreadable) = (Vec::new(), Outcome::Fine, None);
    for path in &args.paths {
        if let Err(error) = path.metadata() {
            unreadable
                .replace(DiskError::on("read", path)(error))
                .inspect(|earlier| output.aside("error", earlier));
            continue;
        }
        let files = import::files_at(path);
        if files.is_empty() {
            output.aside("error", format_args!("{} holds no files", path.display()));
            outcome = Outcome::Faulty;
        }
        for file in files {
            match import::from_file(&file) {
                Ok(imported) => imported
                    .iter()
                    .for_each(|it| schemes.extend(admit(it, &file, &mut names, output))),
                Err(error) => {
                    output.aside("error", error);
                    outcome = Outcome::Faulty;
                }
            }
        }
    }
    match args.into.as_deref().zip(target) {
        Some((path, fragment)) => add_to(path, fragment, schemes, output)?,
        None => output.json(&json!({ "schemes": schemes })),
    }
    unreadable.map_or(Ok(outcome), |error| Err(error.into()))
}

fn admit(
    imported: &crate::color::formats::Imported,
    file: &Path,
    names: &mut Names,
    output: &mut Output,
) -> Option<Value> {
    let (name, admitted) = (&imported.scheme.name, names.admit(&imported.scheme));
    let mut note = |text: &str| output.note(format_args!("{}: {text}", file.display()));
    imported.notes.iter().for_each(|text| note(text));
    match &admitted {
        None => note(&format!("{name:?} is there already")),
        Some(scheme) if scheme.name != *name => note(&format!(
            "another scheme is named {name:?}, so this one is {:?}",
            scheme.name
        )),
        Some(_) => {}
    }
    admitted.map(|scheme| scheme.to_json())
}

fn read_target(path: &Path) -> Result<Fragment, Failure> {
    let decoded = disk::read_if_there(path, MAX_TEXT_BYTES)?
        .map_or_else(Decoded::default, |bytes| decode(&bytes));
    Ok(Fragment::load(
        decoded,
        &disk::name_of(disk::folder_of(&disk::absolute(path))),
        Version::default(),
    ))
}

fn add_to(
    path: &Path,
    fragment: Fragment,
    schemes: Vec<Value>,
    output: &mut Output,
) -> Result<(), Failure> {
    let (count, encoding) = (schemes.len(), fragment.encoding);
    if count > 0 {
        let is_usable = !fragment.damaged
            && (fragment.json.root().is_none() && fragment.json.faults().len() == 1
                || fragment.json.faults().is_empty());
        let fragment = in_utf8(&fragment.into());
        let edits = fragment
            .appending(List::Schemes, schemes)
            .filter(|_| is_usable);
        let edits = edits.ok_or_else(|| {
            Failure::Refused(format!(
                "{} is faulty, so nothing was added; `fragment-cli check` says why",
                path.display()
            ))
        })?;
        let mut plan = Plan::default();
        plan.write(
            path.into(),
            fragment
                .encoding
                .save_as_utf8(&apply(fragment.json.text(), &edits))
                .into(),
        )?;
        plan.carry_out().map_err(Failure::refused)?;
        if !encoding.is_utf8() {
            output.note(format_args!(
                "{} was converted from {encoding} to UTF-8",
                path.display()
            ));
        }
    }
    output.line(format_args!(
        "{}: added {}",
        path.display(),
        counted(count, "scheme")
    ));
    Ok(())
}
