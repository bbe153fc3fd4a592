use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};

use super::args;
use super::output::{Failure, Outcome, Output};
use crate::api::{self, Options};
use crate::lint::{Findings, Problem, Severity};
use crate::terminal::FragmentFile;
use crate::words::counted;

/// A longer line, as a minified file has, gets no excerpt.
const LONGEST_EXCERPT: usize = 2000;

pub fn run(args: &args::Check, output: &mut Output) -> Result<Outcome, Failure> {
    let inputs = Options {
        against: args.against.clone(),
        ..args.situation.options()
    }
    .read(&args.situation.paths)?;
    inputs.notes.iter().for_each(|note| output.note(note));
    let findings = inputs.check();
    let omitted = findings.total() - findings.shown().count();
    if args.situation.json {
        #[derive(serde::Serialize)]
        struct Report {
            problems: Vec<api::Problem>,
            omitted: usize,
        }
        output.json(&Report {
            problems: findings
                .shown()
                .map(|problem| api::Problem::of(problem, &inputs.files))
                .collect(),
            omitted,
        });
    } else {
        findings.shown().for_each(|problem| {
            output.line(render(
                problem,
                &inputs.files[problem.file],
                output.has_color,
            ))
        });
        print_count(&findings, inputs.files.len(), omitted, output);
    }
    Ok(Outcome::faulty_if(
        findings.count(Severity::Error) > 0
            || args.deny_warnings && findings.count(Severity::Warning) > 0,
    ))
}

fn print_count(findings: &Findings, files: usize, omitted: usize, output: &mut Output) {
    let fixable = findings.fixable();
    if fixable > 0 {
        output.line(format_args!("`fragment-cli fix` mends {fixable} of these."));
    }
    let rest = if omitted > 0 {
        format!(
            " ({omitted} not shown: at most {} of one kind for a file)",
            Findings::MOST_SHOWN
        )
    } else {
        String::new()
    };
    output.line(format_args!(
        "{} in {}{rest}",
        findings.summary(),
        counted(files, "file")
    ));
}

/// The problem with an excerpt of its line, as rustc prints one.
pub fn render(problem: &Problem, file: &FragmentFile, has_color: bool) -> String {
    let (json, path) = (&file.fragment.json, file.path.to_string_lossy());
    let index = json.lines().index_at(problem.span.start());
    let line = json.lines().span(json.text(), index);
    let level = match problem.severity {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
        Severity::Hint => Level::HELP.with_name(Some("hint")),
    };
    let group = Group::with_title(level.primary_title(&problem.message).id(problem.code));
    let group = if line.is_empty() || line.range().len() > LONGEST_EXCERPT {
        group.element(
            Origin::path(path)
                .line(index + 1)
                .char_column(json.position(problem.span.start()).column),
        )
    } else {
        let [start, end] = [problem.span.start(), problem.span.end()]
            .map(|offset| offset.min(line.end()) - line.start());
        group.element(
            Snippet::source(json.slice(line))
                .path(path)
                .line_start(index + 1)
                .annotation(AnnotationKind::Primary.span(start..end)),
        )
    };
    if has_color {
        Renderer::styled()
    } else {
        Renderer::plain()
    }
    .render(&[group])
        + "\n"
}
