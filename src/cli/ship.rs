//! `install`, `uninstall` and `export`.

use std::path::PathBuf;

use super::args::{self, Outgoing, Target};
use super::output::{Failure, Outcome, Output, harmless};
use crate::lint::Severity;
use crate::ship::shipment::{Shipment, existing_manifest};
use crate::ship::vscode::manifest::Manifest;
use crate::ship::{Reach, vscode};
use crate::terminal::{Bundle, FragmentFile};
use crate::words::counted;
use crate::workspace::install::{self, RESTART_NOTE, Uninstall};
use crate::workspace::{self, Finder, Inputs, MediaFolders, Places, Plan, Scope, scan};

pub fn install(args: &args::Install, output: &mut Output) -> Result<Outcome, Failure> {
    let root = root(&args.root)?;
    let found = scan::scan(
        &args.fragment.path,
        args.fragment.reading.app(),
        args.fragment.reading.terminal.version,
    )?;
    let (mut plan, mut leftovers, mut finder) = (Plan::default(), Vec::new(), Finder::default());
    refuse_errors(&args.fragment, &found.files, output)?;
    // A root holds several apps, and each gets its own folder.
    for files in found
        .files
        .chunk_by(|a, b| a.fragment.source == b.fragment.source)
    {
        let mut install =
            install::plan(&root, &bundle(files)?, &mut finder).map_err(Failure::refused)?;
        plan.files.append(&mut install.plan.files);
        plan.notes.append(&mut install.plan.notes);
        leftovers.append(&mut install.leftovers);
    }
    carry_out(&plan, false, output)?;
    leftovers.iter().for_each(|path| {
        output.note(format_args!(
            "{} is from an earlier install, and Terminal loads it too",
            path.display()
        ))
    });
    output.note(RESTART_NOTE);
    Ok(Outcome::Fine)
}

pub fn uninstall(args: &args::Uninstall, output: &mut Output) -> Result<Outcome, Failure> {
    let root = root(&args.root)?;
    let Some(uninstall) = Uninstall::plan(&root, &args.app)? else {
        output.note(format_args!(
            "{} is not installed in {}",
            args.app,
            root.display()
        ));
        return Ok(Outcome::Fine);
    };
    uninstall.carry_out().map_err(Failure::refused)?;
    uninstall.files.iter().for_each(|path| {
        output.line(format_args!(
            "{:9}  {}",
            "deleted",
            harmless(&path.to_string_lossy())
        ))
    });
    output.note(RESTART_NOTE);
    Ok(Outcome::Fine)
}

pub fn export(args: &args::Export, output: &mut Output) -> Result<Outcome, Failure> {
    let found = scan::scan(
        &args.fragment.path,
        args.fragment.reading.app(),
        args.fragment.reading.terminal.version,
    )?;
    let files = found.files;
    let Some(app) = files
        .first()
        .map(|file| &file.fragment.source)
        .filter(|&app| files.iter().all(|file| file.fragment.source == *app))
    else {
        return Err(Failure::Usage(format!(
            "{} does not hold exactly one app. Name one app folder",
            args.fragment.path.display()
        )));
    };
    let shipment = match args.format {
        Target::Msix => Shipment::Msix {
            id: args.id.clone(),
            public_folder: args.public_folder.clone(),
            manifest: args.manifest.clone(),
        },
        Target::Installer(installer) => Shipment::Installer(
            installer,
            if args.all_users {
                Reach::PerMachine
            } else {
                Reach::PerUser
            },
        ),
        Target::Schemes(format) => Shipment::Schemes(format),
        Target::Extension => {
            let existing = existing_manifest(&args.out).map_err(Failure::refused)?;
            let mut manifest =
                existing.unwrap_or_else(|| Manifest::suggested(app, &vscode::schemes_of(&files)));
            match &args.publisher {
                Some(publisher) => manifest.set(&["publisher"], Some(publisher.as_str().into())),
                None if manifest.text(&["publisher"]).is_empty() => {
                    return Err(Failure::Usage(
                        "a VS Code extension needs --publisher".into(),
                    ));
                }
                None => {}
            }
            Shipment::Extension(manifest)
        }
    };
    refuse_errors(&args.fragment, &files, output)?;
    carry_out(
        &shipment
            .plan(&files, &bundle(&files)?, &args.out)
            .map_err(Failure::refused)?,
        args.dry_run,
        output,
    )?;
    Ok(Outcome::Fine)
}

fn root(args: &args::Root) -> Result<PathBuf, Failure> {
    let terminals = || {
        Places::find().root(if args.all_users {
            Scope::AllUsers
        } else {
            Scope::User
        })
    };
    args.root.clone().or_else(terminals).ok_or_else(|| {
        Failure::Usage(
            "Terminal's own folders exist only on Windows and under WSL. Give --root FOLDER".into(),
        )
    })
}

fn refuse_errors(
    args: &Outgoing,
    files: &[FragmentFile],
    output: &mut Output,
) -> Result<(), Failure> {
    let inputs = Inputs {
        files: files.into(),
        user: None,
        previous: None,
        version: args.reading.terminal.version,
        notes: Vec::new(),
    };
    let findings = inputs.check();
    let errors = findings.count(Severity::Error);
    if errors == 0 || args.force {
        if errors + findings.count(Severity::Warning) > 0 {
            output.note(format_args!(
                "the fragment has {}; see `fragment-cli check`",
                findings.summary()
            ));
        }
        return Ok(());
    }
    for problem in findings
        .shown()
        .filter(|problem| problem.severity == Severity::Error)
    {
        let file = &files[problem.file];
        output.aside(
            "error",
            format_args!(
                "{}:{}: {}",
                file.path.display(),
                file.fragment.json.line(problem.span.start()),
                problem.message
            ),
        );
    }
    Err(Failure::Refused(format!(
        "nothing was written, because of {}. `fragment-cli fix` may help, and --force goes on anyway",
        counted(errors, "error")
    )))
}

fn bundle(files: &[FragmentFile]) -> Result<Bundle, Failure> {
    let folders = MediaFolders::default();
    workspace::bundle(&files[0].fragment.source, files, |beside, path| {
        folders.find(beside, path)
    })
    .map_err(Failure::refused)
}

fn carry_out(plan: &Plan, is_dry_run: bool, output: &mut Output) -> Result<(), Failure> {
    plan.notes.iter().for_each(|note| output.note(note));
    if !is_dry_run {
        plan.carry_out().map_err(Failure::refused)?;
    }
    plan.files.iter().for_each(|file| {
        output.line(format_args!(
            "{:9}  {}",
            file.change.word(),
            harmless(&file.path.to_string_lossy())
        ))
    });
    Ok(())
}
