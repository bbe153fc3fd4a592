use std::sync::Arc;

use super::App;
use crate::color::Scheme;
use crate::ui::dialogs::new_scheme::NewSchemeDialog;
use crate::ui::dialogs::write::WriteDialog;
use crate::ui::editor::Editor;
use crate::ui::request::{Change, Chosen, Request, Selection};
use crate::words::counted;
use crate::workspace::member_for;

impl App {
    pub(super) fn handle_requests(&mut self) {
        loop {
            let requests = self.shared.take_requests();
            if requests.is_empty() {
                return;
            }
            requests
                .into_iter()
                .for_each(|request| self.handle(request));
            // Panes that were drawn before the change show it in the next frame.
            self.ctx.request_repaint();
        }
    }

    fn handle(&mut self, request: Request) {
        match request {
            Request::Run(command) => self.run(command),
            Request::Change(change) => self.change(change),
            Request::Select(selection) => self.with_editor(|editor| editor.select(selection)),
            Request::Point { file, span, chosen } => {
                self.with_editor(|editor| editor.point(file, span, chosen))
            }
            Request::SelectColor(slot) => self.with_editor(|editor| {
                editor.panes.scheme.slot = slot;
                let Selection::Item(item) = editor.selection() else {
                    return;
                };
                if let Some(span) = editor
                    .workspace
                    .node(item)
                    .and_then(|scheme| member_for(scheme, slot))
                    .map(|member| member.whole())
                {
                    editor.point(item.file, span, Chosen::InForm);
                }
            }),
            Request::FindSetting(setting) => self.with_editor(|editor| {
                editor
                    .current_profile()
                    .inspect(|&item| editor.select(Selection::Item(item)));
                (
                    editor.panes.profile.search,
                    editor.panes.profile.wants_search,
                ) = (setting.key.into(), true);
            }),
            Request::Say(text) => self.notice = text,
            Request::Ask(question) => self.open_dialog(question),
            Request::Pick(purpose) => self.pick(purpose),
            Request::Picked(purpose, paths) => self.picked(purpose, paths),
            Request::Write { title, planner } => {
                self.open_dialog(WriteDialog::new(title, planner, self.usual_folder()))
            }
            Request::GenerateScheme(brand) => self.open_dialog(NewSchemeDialog::new(Some(brand))),
            Request::AddSchemes(schemes) => self.add_schemes(&schemes),
            Request::Leave(next) => self.leave(next),
            Request::SaveAndLeave(next) => self.save(Some(next)),
            Request::DiscardAndLeave(next) => self.go_to(next),
            Request::Saved(save, next) => self.saved(Arc::unwrap_or_clone(save), next),
            Request::Installed {
                folder,
                chosen_root,
            } => self.installed(folder, chosen_root),
            Request::Uninstalled => self.survey_pc(Some(self.shared.this_pc.places.clone())),
            Request::Reload(files) => self.reload(files),
            Request::DiscardRecovered(index) => self
                .recoverable
                .extract_if(index..=index, |_| true)
                .for_each(|work| work.discard()),
        }
    }

    pub(super) fn with_editor(&mut self, work: impl FnOnce(&mut Editor)) {
        if let Some(editor) = &mut self.editor {
            work(editor);
            editor.repair_selection();
        }
    }

    pub(super) fn change(&mut self, change: Change) {
        let revision = self.workspace().map(|workspace| workspace.revision());
        self.with_editor(|editor| {
            if let Some(selection) = change(&mut editor.workspace) {
                editor.select(selection);
            }
        });
        if self.workspace().map(|workspace| workspace.revision()) != revision {
            self.notice.clear();
        }
    }

    fn add_schemes(&mut self, schemes: &[Scheme]) {
        let Some(editor) = &mut self.editor else {
            return;
        };
        match editor.workspace.add_schemes(editor.file(), schemes.iter()) {
            None => self.refuse_to_add(),
            Some((last, added)) => {
                last.inspect(|&last| {
                    editor.select(Selection::Item(crate::workspace::Item {
                        index: last.index + 1 - added,
                        ..last
                    }))
                });
                let known = Some(schemes.len() - added)
                    .filter(|&count| count > 0)
                    .map(|count| format!(" The fragment had {count} already."));
                self.notice = format!(
                    "Added {}.{}",
                    counted(added, "scheme"),
                    known.unwrap_or_default()
                );
            }
        }
    }

    pub(super) fn refuse_to_add(&self) {
        self.shared.send(Request::failure(
            "Nothing was added",
            "this file's lists cannot be found. Mend the errors in its JSON first",
        ));
    }
}
