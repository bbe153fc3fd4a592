//! Writes one scheme into a folder of the user's choice.

use std::path::{Path, PathBuf};

use egui::{Id, Ui};

use super::{Dialog, Flow, write_or_cancel};
use crate::color::Scheme;
use crate::ship::scheme_files;
use crate::storage::{Error, Operation, OutFile, Plan};
use crate::terminal::{Look, file_name_from};
use crate::ui::fonts;
use crate::ui::parts::path_field::{path_field, typed_path};
use crate::ui::parts::plan;
use crate::ui::parts::writing::Writing;
use crate::ui::request::{Purpose, Request, SchemeOutput};
use crate::ui::screen::SampleOutput;
use crate::ui::view::{Shared, View};
use crate::ui::widgets::field::TextField;

pub struct ExportSchemeDialog {
    scheme: Scheme,
    output: SchemeOutput,
    /// As typed.
    folder: String,
    writing: Writing<PathBuf, Plan>,
}

impl ExportSchemeDialog {
    pub fn new(scheme: Scheme, output: SchemeOutput, folder: &Path) -> Self {
        Self {
            scheme,
            output,
            folder: folder.to_string_lossy().into(),
            writing: Writing::default(),
        }
    }

    fn files(&mut self, ui: &mut Ui, folder: &Path) {
        let planned = self.writing.plan(ui, folder.to_owned(), || {
            let scheme = self.scheme.clone();
            let output = self.output;
            let folder = folder.to_owned();
            move || Plan::writing(&folder, &files_of(&scheme, output)?)
        });
        if let Some(planned) = planned {
            plan::show(ui, folder, &planned);
        }
    }
}

impl Dialog for ExportSchemeDialog {
    fn title(&self) -> String {
        match self.output {
            SchemeOutput::File(format) => format!("Export for {}", format.label()),
            SchemeOutput::Preview => "Export a preview".into(),
        }
    }

    fn ui(&mut self, ui: &mut Ui, shared: &Shared, _: Option<View<'_>>) -> Flow {
        let field = TextField::new("Folder", Id::unique("write folder")).hint("A folder");
        path_field(ui, shared, field, &mut self.folder, Purpose::FolderField);
        if let Some(folder) = typed_path(&self.folder) {
            self.files(ui, &folder);
        }
        if self.writing.progress(ui).is_some() {
            shared.send(Request::Say(format!("Exported to {}.", self.folder)));
            return Flow::Done;
        }
        let ready = self.writing.take_ready();
        let replaces = ready
            .as_ref()
            .is_some_and(|plan| plan.count(Operation::Replace) > 0);
        let verb = if replaces { "Replace" } else { "Export" };
        write_or_cancel(ui, verb, &mut self.writing, ready)
    }

    fn is_busy(&self) -> bool {
        self.writing.is_running()
    }

    fn take_paths(&mut self, paths: Vec<PathBuf>) {
        if let Some(path) = paths.first() {
            self.folder = path.to_string_lossy().into();
        }
    }
}

fn files_of(scheme: &Scheme, output: SchemeOutput) -> Result<Vec<OutFile>, Error> {
    match output {
        SchemeOutput::File(format) => Ok(scheme_files(format, [scheme])),
        SchemeOutput::Preview => {
            let name = format!("{}.png", file_name_from(&scheme.name));
            let shell = SampleOutput::Shell.screen();
            let png = shell
                .to_png(&Look::of(scheme.colors), fonts::portable_monospace())
                .map_err(|cause| Error::unusable(name.as_ref(), cause))?;
            Ok(vec![OutFile::new(&name, png)])
        }
    }
}
