//! One setting of one profile.

use egui::{Id, Ui};
use serde_json::json;

use super::{collections, identity};
use crate::color::Tone;
use crate::json::{Kind, Node, Span};
use crate::terminal::load::Stub;
use crate::terminal::{Focus, Profile, Setting, Value, ValueType, catalog, inbox};
use crate::ui::panes::media_field;
use crate::ui::request::{MediaTarget, Purpose, Request, Selection};
use crate::ui::view::{View, gesture};
use crate::ui::widgets;
use crate::ui::widgets::form::{self, End, Row};
use crate::ui::widgets::value::{Control, Entered};
use crate::workspace::{Gesture, Item, Moment, path_in};

/// The profile that the form is about.
pub struct Subject<'a> {
    pub view: View<'a>,
    pub item: Item,
    pub stub: &'a Stub,
    node: Node<'a>,
    /// What the stub inherits from.
    beneath: Profile,
    wants_focus: bool,
}

impl<'a> Subject<'a> {
    pub fn new(view: View<'a>, item: Item, wants_focus: bool) -> Option<Self> {
        let stub = view.workspace.fragment(item.file).stubs.get(item.index)?;
        let mut beneath = view.workspace.design().beneath(stub, item.place());
        if stub.is_dropped && !stub.is_update() {
            beneath.layers.clear();
        }
        Some(Self {
            view,
            item,
            stub,
            node: view.workspace.node(item)?,
            beneath,
            wants_focus,
        })
    }

    /// The two halves of a scheme pair share a row.
    pub fn has_row_for(&self, setting: &Setting) -> bool {
        let is_written = self.stub.layer.field(setting, Focus::Focused).is_some();
        match self.stub.is_update() {
            _ if setting == &catalog::LIGHT_SCHEME => false,
            false if setting == &catalog::UPDATES => false,
            true if setting == &catalog::GUID => is_written,
            _ => setting.exists_in(self.view.workspace.version()),
        }
    }

    fn node_of(&self, setting: &Setting, focus: Focus) -> Option<Node<'a>> {
        if setting == &catalog::DARK_SCHEME {
            return self.node.get_path(&path_in(focus, &[Setting::SCHEME]));
        }
        self.stub
            .layer
            .field(setting, focus)
            .map(|field| self.node.json().node(field.node))
    }

    pub fn span_of(&self, setting: &Setting, focus: Focus) -> Option<Span> {
        self.node_of(setting, focus).map(Node::whole)
    }

    fn inherited(&self, setting: &Setting, focus: Focus) -> Option<&Value> {
        match focus {
            Focus::Focused => self.beneath.value(setting, focus),
            Focus::Unfocused => self
                .stub
                .layer
                .value(setting)
                .or_else(|| inbox::default_of(setting, self.view.workspace.version())),
        }
    }

    fn control<'c>(
        &'c self,
        name: &'c str,
        setting: &'static Setting,
        focus: Focus,
    ) -> Control<'c> {
        let field = self.stub.layer.field(setting, focus);
        let node = field.map(|field| self.node.json().node(field.node));
        Control {
            name,
            id: Id::unique((self.item, setting.key, focus)),
            value_type: setting.value_type,
            node,
            value: field.and_then(|field| field.value.clone()),
            inherited: self.inherited(setting, focus),
            is_faulty: field.is_some_and(|field| field.is_faulty),
            mark: node.and_then(|node| {
                form::worst(
                    self.view
                        .workspace
                        .findings()
                        .within(self.item.file, node.whole()),
                )
            }),
            takes_focus: self.wants_focus && setting == &catalog::NAME,
        }
    }

    fn write(
        &self,
        setting: &'static Setting,
        focus: Focus,
        value: Entered,
        gesture: Option<Gesture>,
    ) {
        let item = self.item;
        if setting == &catalog::DARK_SCHEME {
            return self
                .view
                .set_value(item, &path_in(focus, &[Setting::SCHEME]), value, gesture);
        }
        // A new profile whose name is being retyped keeps its key, and so its place in the text.
        let value = value.or_else(|| {
            (setting == &catalog::NAME && gesture.is_some() && !self.stub.is_update())
                .then(|| json!(""))
        });
        self.view
            .change(move |workspace| workspace.set_setting(item, setting, focus, value, gesture));
    }

    pub fn row(
        &self,
        ui: &mut Ui,
        setting: &'static Setting,
        focus: Focus,
        shows_help: bool,
        picker: &mut identity::TargetPicker,
    ) {
        let (view, span) = (self.view, self.span_of(setting, focus));
        let name = if focus == Focus::Unfocused {
            format!("Unfocused {}", setting.label.to_lowercase())
        } else {
            setting.label.into()
        };
        let control = self.control(&name, setting, focus);
        let end = match span {
            Some(_) if setting == &catalog::UPDATES => End::Blank,
            Some(_) => End::Clear,
            None if control.inherited.is_some()
                && setting != &catalog::ICON
                && setting != &catalog::GUID =>
            {
                End::Set
            }
            None => End::Blank,
        };
        let help = format!(
            "{}\n\n{}",
            setting.help,
            focus.key_of(setting).replace(".dark", "")
        );
        let response = Row {
            is_inherited: span.is_none(),
            end,
            ..Row::new(setting.label, &help)
        }
        .show(ui, |ui| {
            if let Some(value) = self.controls(ui, setting, focus, &control, picker) {
                self.write(setting, focus, value, gesture(control.id));
            }
            if shows_help {
                widgets::weak_note(ui, setting.help);
            }
            form::problems(
                ui,
                view,
                span.map_or(&[][..], |span| {
                    view.workspace.findings().within(self.item.file, span)
                }),
            );
            self.note_if_hidden(ui, setting, focus);
        });
        if response.end_clicked {
            self.write(
                setting,
                focus,
                control
                    .inherited
                    .filter(|_| end == End::Set)
                    .map(Value::to_json),
                None,
            );
        }
        response.link_to(ui, view, self.item.file, span);
    }

    fn controls(
        &self,
        ui: &mut Ui,
        setting: &'static Setting,
        focus: Focus,
        control: &Control<'_>,
        picker: &mut identity::TargetPicker,
    ) -> Option<Entered> {
        let (view, item) = (self.view, self.item);
        let target = MediaTarget::Setting(item, setting, focus);
        match setting.value_type {
            _ if setting == &catalog::GUID => identity::guid(ui, view, self.stub, control),
            _ if setting == &catalog::UPDATES => picker.ui(ui, view, control),
            _ if setting == &catalog::COMMANDLINE && !control.is_faulty => {
                self.commandline(ui, control)
            }
            ValueType::SchemeName => self.scheme(ui, focus, control),
            ValueType::Media(kind) => media_field::ui(ui, view, control, kind, target),
            ValueType::TextMap | ValueType::NumberMap => {
                collections::map(ui, view, item, setting, control)
            }
            ValueType::Sounds => collections::sounds(ui, view, control, target),
            _ => control.show(ui, view),
        }
    }

    fn commandline(&self, ui: &mut Ui, control: &Control<'_>) -> Option<Entered> {
        let mut entered = None;
        widgets::split(
            ui,
            widgets::button_width(ui, "Browse…"),
            |ui| entered = control.text(ui, true),
            |ui| {
                if widgets::button(ui, "Browse…")
                    .accessible_name("Browse for the program")
                    .clicked()
                {
                    self.view.send(Request::Pick(Purpose::Program(self.item)));
                }
            },
        );
        entered
    }

    /// One scheme, or one for each of Terminal's themes.
    fn scheme(&self, ui: &mut Ui, focus: Focus, dark: &Control<'_>) -> Option<Entered> {
        let is_pair = self
            .node_of(&catalog::DARK_SCHEME, focus)
            .is_some_and(|node| node.is(Kind::Object));
        let current = dark
            .value
            .as_ref()
            .or(dark.inherited)
            .and_then(Value::as_text)
            .unwrap_or_default();
        if !is_pair {
            let entered = dark.show(ui, self.view);
            let paired = widgets::small_link(ui, "Use a dark and light pair").clicked();
            return entered.or(paired.then(|| Some(json!({ "dark": current, "light": current }))));
        }
        for (tone, setting) in Tone::BOTH
            .into_iter()
            .zip([&catalog::DARK_SCHEME, &catalog::LIGHT_SCHEME])
        {
            ui.horizontal(|ui| {
                let (label, _) =
                    ui.allocate_exact_size(egui::vec2(34.0, 28.0), egui::Sense::hover());
                widgets::paint_line(
                    ui,
                    label,
                    tone.title(),
                    egui::FontId::proportional(12.0),
                    crate::ui::theme::Palette::of(ui).weak,
                );
                if let Some(value) = self
                    .control(&format!("{}, {}", dark.name, tone.key()), setting, focus)
                    .show(ui, self.view)
                {
                    self.view.set_value(
                        self.item,
                        &path_in(focus, &[Setting::SCHEME, tone.key()]),
                        value,
                        None,
                    );
                }
            });
        }
        widgets::small_link(ui, "Use one scheme for both")
            .clicked()
            .then(|| Some(json!(current)))
    }

    /// With a real user's settings the same note is a hint, and stands here already.
    fn note_if_hidden(&self, ui: &mut Ui, setting: &Setting, focus: Focus) {
        let workspace = self.view.workspace;
        let Some(field) = self.stub.layer.field(setting, focus).filter(|_| {
            !workspace.audience().is_real
                && setting != &catalog::GUID
                && setting != &catalog::UPDATES
        }) else {
            return;
        };
        let preview = workspace.preview(Moment::Installed);
        let profile = self
            .stub
            .target()
            .and_then(|guid| preview.merged.profile(guid));
        if let Some(reason) = profile
            .and_then(|profile| profile.why_hidden(field, preview.place_of(self.item.place())))
        {
            widgets::paragraph(ui, |ui| {
                widgets::weak_note(
                    ui,
                    format!("This never shows for the sample user: {reason}."),
                );
                if widgets::small_link(ui, "Show in merge").clicked() {
                    self.view.select(Selection::Merge);
                }
            });
        }
    }
}
