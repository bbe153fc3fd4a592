//! The form for a VS Code extension's manifest.

use std::path::{Path, PathBuf};

use egui::{TextureHandle, Ui};
use serde_json::Value;

use super::{banner, manifest_field};
use crate::lint::Severity;
use crate::picture::{self, RgbaImage};
use crate::ship::vscode::complaints::Complaint;
use crate::ship::vscode::fields::{MAIN_FIELDS, MORE_FIELDS, ManifestField};
use crate::ship::vscode::manifest::Manifest;
use crate::ship::{Bundle, shipment, vscode};
use crate::ui::job::Latest;
use crate::ui::parts::form::{self, Row};
use crate::ui::pictures::texture;
use crate::ui::theme::TIGHT;
use crate::ui::view::View;
use crate::ui::widgets;
use crate::workspace::Workspace;

/// A larger icon is scaled down to this when it is decoded.
const ICON_PIXELS: u32 = 256;

/// Keeps the author's changes apart from the manifest that they lie over, so that they outlast a
/// change of the folder or of the fragment.
#[derive(Default)]
pub struct ExtensionForm {
    /// In the order in which they were made, which becomes the order of new keys.
    changes: Vec<FieldChange>,
    /// These two read the export's folder, so jobs work them out.
    base: Latest<BaseInputs, Base>,
    complaints: Latest<CheckInputs, Vec<Complaint>>,
    shows_more_fields: bool,
}

struct FieldChange {
    path: &'static [&'static str],
    /// `None` removes the key.
    value: Option<Value>,
}

/// An earlier export's manifest and icon, or else the suggested ones.
#[derive(Clone)]
struct Base {
    manifest: Manifest,
    icon: Option<TextureHandle>,
}

#[derive(PartialEq)]
struct BaseInputs {
    folder: Option<PathBuf>,
    revision: u64,
}

#[derive(PartialEq)]
struct CheckInputs {
    folder: Option<PathBuf>,
    manifest: Manifest,
}

impl ExtensionForm {
    /// Returns the manifest unless it has errors, or is still being read.
    pub fn ui(&mut self, ui: &mut Ui, view: View<'_>, folder: Option<&Path>) -> Option<Manifest> {
        let Base { mut manifest, icon } = self.base(ui, view.workspace, folder)?;
        for change in &self.changes {
            manifest.set(change.path, change.value.clone());
        }
        let complaints = self.complaints(ui, &manifest, folder);

        ui.add_space(TIGHT);
        banner::ui(ui, &manifest, icon.as_ref());
        ui.add_space(TIGHT);
        for field in MAIN_FIELDS {
            self.row(ui, view, &manifest, field, &complaints);
        }

        // A complaint must not be folded away.
        let has_complaint = |field| complaint_about(field, &complaints).is_some();
        let is_open = self.shows_more_fields || MORE_FIELDS.iter().any(has_complaint);
        let is_toggled = form::section_header(ui, "More fields", is_open, "");
        self.shows_more_fields = if is_toggled { !is_open } else { is_open };
        if is_open {
            for field in MORE_FIELDS {
                self.row(ui, view, &manifest, field, &complaints);
            }
        }

        if complaints.iter().any(|complaint| complaint.is_error) {
            return None;
        }
        Some(manifest)
    }

    fn base(&mut self, ui: &Ui, workspace: &Workspace, folder: Option<&Path>) -> Option<Base> {
        let inputs = BaseInputs {
            folder: folder.map(Path::to_owned),
            revision: workspace.revision(),
        };
        let (base, _) = self
            .base
            .get(ui.ctx(), inputs, || base_reader(ui, workspace, folder));
        base.cloned()
    }

    fn complaints(
        &mut self,
        ui: &Ui,
        manifest: &Manifest,
        folder: Option<&Path>,
    ) -> Vec<Complaint> {
        let inputs = CheckInputs {
            folder: folder.map(Path::to_owned),
            manifest: manifest.clone(),
        };
        let (complaints, _) = self.complaints.get(ui.ctx(), inputs, || {
            let manifest = manifest.clone();
            let folder = folder.map(Path::to_owned);
            move || manifest.complaints(|name| read_file(folder.as_deref(), name))
        });
        complaints.cloned().unwrap_or_default()
    }

    fn row(
        &mut self,
        ui: &mut Ui,
        view: View<'_>,
        manifest: &Manifest,
        field: &ManifestField,
        complaints: &[Complaint],
    ) {
        let complaint = complaint_about(field, complaints);
        let mark = complaint.map(severity_of);
        let row = Row {
            is_inherited: manifest.get(field.path).is_none(),
            ..Row::new(field.label, field.help)
        };
        row.show(ui, |ui| {
            if let Some(value) = manifest_field::ui(ui, view, manifest, field, mark) {
                let path = field.path;
                self.changes.retain(|change| change.path != path);
                self.changes.push(FieldChange { path, value });
                ui.ctx().request_repaint();
            }
            if let Some(complaint) = complaint {
                widgets::message(ui, severity_of(complaint), &complaint.message, |_| {});
            }
        });
    }
}

/// Copies what is needed out of the workspace, and returns the work for a job.
fn base_reader(
    ui: &Ui,
    workspace: &Workspace,
    folder: Option<&Path>,
) -> impl FnOnce() -> Base + use<> {
    let ctx = ui.ctx().clone();
    let document = workspace.document().snapshot();
    let home = workspace.storage().home().folder().map(Path::to_owned);
    let folder = folder.map(Path::to_owned);
    move || {
        let folder = folder.as_deref();
        let files = document.fragment_files();
        let schemes = vscode::schemes_of(&files);
        let manifest = match folder.map(shipment::existing_manifest) {
            Some(Ok(Some(existing))) => existing,
            _ => Manifest::suggested(document.app(), &schemes),
        };
        let mut pixels = existing_icon(folder, &manifest);
        if pixels.is_none()
            && let Some(scheme) = schemes.first()
            && let Ok(bundle) = Bundle::of_document(&document, home.as_deref())
        {
            pixels = Some(vscode::icon(&files, &bundle, scheme));
        }
        let icon = pixels.map(|pixels| texture(&ctx, &pixels));
        Base { manifest, icon }
    }
}

fn existing_icon(folder: Option<&Path>, manifest: &Manifest) -> Option<RgbaImage> {
    let bytes = read_file(folder, manifest.text(&["icon"]))?;
    let icon = picture::decode(&bytes, ICON_PIXELS).ok()?;
    Some(icon.pixels)
}

fn read_file(folder: Option<&Path>, name: &str) -> Option<Vec<u8>> {
    let read = shipment::reader(folder?);
    read(name)
}

fn complaint_about<'a>(
    field: &ManifestField,
    complaints: &'a [Complaint],
) -> Option<&'a Complaint> {
    complaints
        .iter()
        .find(|complaint| complaint.path == field.path)
}

fn severity_of(complaint: &Complaint) -> Severity {
    if complaint.is_error {
        Severity::Error
    } else {
        Severity::Warning
    }
}
