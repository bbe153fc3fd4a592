//! One setting of one profile.

use egui::{FontId, Id, Sense, Ui, vec2};
use serde_json::json;

use super::target::TargetPicker;
use super::{collections, guid};
use crate::analysis::Moment;
use crate::color::Tone;
use crate::document::{Change, Gesture, Item, path_in};
use crate::json::{Kind, Node, Span};
use crate::lint::Problem;
use crate::terminal::load::{Stub, wsl};
use crate::terminal::{Focus, Profile, Setting, Value, ValueType, catalog, inbox};
use crate::ui::panes::media_field;
use crate::ui::parts::form::{self, End, Row};
use crate::ui::parts::value::{Control, Entered};
use crate::ui::parts::{app_dir, field_problems, picker};
use crate::ui::request::{MediaTarget, Purpose, Request, Selection};
use crate::ui::theme::{CONTROL, Palette, SMALL};
use crate::ui::view::{View, gesture};
use crate::ui::widgets;
use crate::ui::widgets::field::drop_drafts;

/// The room for "Dark" or "Light" before each scheme of a pair.
const TONE_LABEL_WIDTH: f32 = 34.0;

/// The profile that the form is about, for one frame.
///
/// The catalog has a dark and a light scheme, but the JSON has one `colorScheme` that holds a name
/// or a pair. So the dark scheme's row stands for that whole key, and the light one has no row.
pub struct ProfileForm<'a> {
    pub view: View<'a>,
    pub item: Item<'a>,
    pub stub: &'a Stub,
    node: Node<'a>,
    /// What the stub inherits from.
    beneath: Profile,
    /// Its control takes the focus in this frame.
    pub focused_setting: Option<&'static Setting>,
}

impl<'a> ProfileForm<'a> {
    pub fn new(view: View<'a>, item: Item<'a>) -> Option<Self> {
        let stub = item.as_stub()?;
        let node = item.node();
        let mut beneath = view
            .analysis
            .design()
            .beneath(stub, view.analysis.place_of(item));
        // A dropped profile must not seem to inherit from another one that has its GUID.
        if stub.is_dropped && !stub.is_update() {
            beneath.layers.clear();
        }
        Some(Self {
            view,
            item,
            stub,
            node,
            beneath,
            focused_setting: None,
        })
    }

    pub fn has_row_for(&self, setting: &Setting) -> bool {
        if setting == &catalog::LIGHT_SCHEME {
            return false;
        }
        if self.stub.distribution.is_some() && wsl::OWN_KEYS.contains(&setting.key) {
            return false;
        }
        let is_update = self.stub.is_update();
        if setting == &catalog::UPDATES && !is_update {
            return false;
        }
        // An update needs no GUID, but one that is written can be seen and cleared.
        if setting == &catalog::GUID && is_update {
            return self.stub.layer.field(setting, Focus::Focused).is_some();
        }
        setting.exists_in(self.view.document.version())
    }

    /// Where the row's key and value are written, if they are.
    pub fn span_of(&self, setting: &Setting, focus: Focus) -> Option<Span> {
        self.node_of(setting, focus).map(Node::whole)
    }

    /// The label, the control, and below it what there is to say about the value.
    pub fn row(
        &self,
        ui: &mut Ui,
        setting: &'static Setting,
        focus: Focus,
        shows_help: bool,
        picker: &mut TargetPicker,
    ) {
        let span = self.span_of(setting, focus);
        let name = match focus {
            Focus::Focused => setting.label.into(),
            Focus::Unfocused => format!("Unfocused {}", setting.label.to_lowercase()),
        };
        let control = self.control(&name, setting, focus);
        let key = focus.key_of(setting);
        let end = end_button(setting, span.is_some(), control.inherited.is_some());

        let row = Row {
            is_inherited: span.is_none(),
            is_compact: control.is_compact(),
            key: key.trim_end_matches(".dark"),
            end,
            ..Row::new(setting.label, setting.help)
        };
        let response = row.show(ui, |ui| {
            // A text field takes the focus by itself, and other controls do not.
            if control.takes_focus {
                widgets::focus_next_control(ui);
            }
            if let Some(value) = self.show_control(ui, setting, focus, &control, picker) {
                self.write(setting, focus, value, gesture(control.id));
            }
            self.app_dir_links(ui, setting, focus, &control);
            if shows_help {
                widgets::weak_note(ui, setting.help);
            }
            field_problems::show(ui, self.view, self.problems_in(span));
            if setting == &catalog::NAME {
                form::problems(
                    ui,
                    self.view,
                    self.view.analysis.upgrade_problems_of(self.item),
                );
            }
            self.note_if_hidden(ui, setting, focus);
        });
        if response.end_clicked {
            let value = match end {
                End::Set => control.inherited.map(Value::to_json),
                _ => None,
            };
            self.write(setting, focus, value, None);
        }
        response.link_to(ui, self.view, self.item, span);
    }

    fn node_of(&self, setting: &Setting, focus: Focus) -> Option<Node<'a>> {
        if setting == &catalog::DARK_SCHEME {
            return self.node.get_path(&path_in(focus, &[Setting::SCHEME]));
        }
        let field = self.stub.layer.field(setting, focus)?;
        Some(self.node.json().node(field.node))
    }

    pub fn problems_in(&self, span: Option<Span>) -> &'a [Problem] {
        let Some(span) = span else { return &[] };
        self.view.analysis.problems_within(self.item.id.file, span)
    }

    /// The value that applies while the setting is left out.
    fn inherited(&self, setting: &Setting, focus: Focus) -> Option<&Value> {
        match focus {
            Focus::Focused => self.beneath.value(setting, focus),
            Focus::Unfocused => {
                let focused = self.stub.layer.value(setting);
                focused.or_else(|| inbox::default_of(setting, self.view.document.version()))
            }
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
            id: Id::unique((self.item.id, setting.key, focus)),
            value_type: setting.value_type,
            node,
            value: field.and_then(|field| field.value.clone()),
            inherited: self.inherited(setting, focus),
            is_faulty: field.is_some_and(|field| field.is_faulty),
            mark: form::worst(self.problems_in(node.map(Node::whole))),
            takes_focus: self.focused_setting == Some(setting) && focus == Focus::Focused,
        }
    }

    /// `gesture` is there for a change in the control, and not for the button at the row's end.
    fn write(
        &self,
        setting: &'static Setting,
        focus: Focus,
        mut value: Entered,
        gesture: Option<Gesture>,
    ) {
        let Self { view, item, .. } = *self;
        if setting == &catalog::DARK_SCHEME {
            view.set_value(item, &path_in(focus, &[Setting::SCHEME]), value, gesture);
            return;
        }
        // A new profile whose name is being retyped keeps its key, and so its place in the text.
        let is_retyping_name =
            setting == &catalog::NAME && gesture.is_some() && !self.stub.is_update();
        if is_retyping_name && value.is_none() {
            value = Some(json!(""));
        }
        let change = Change::SetSetting {
            profile: item.id,
            setting,
            focus,
            value,
        };
        view.apply(change.during(gesture));
    }

    /// A few settings have a control of their own. The others get the one for their type.
    fn show_control(
        &self,
        ui: &mut Ui,
        setting: &'static Setting,
        focus: Focus,
        control: &Control<'_>,
        picker: &mut TargetPicker,
    ) -> Option<Entered> {
        let Self { view, item, .. } = *self;
        if setting == &catalog::GUID {
            return guid::ui(ui, view, self.stub, control);
        }
        if setting == &catalog::UPDATES {
            return picker.ui(ui, view, control);
        }
        if setting == &catalog::COMMANDLINE && !control.is_faulty {
            return self.commandline(ui, control);
        }
        if setting == &catalog::FONT_FACE {
            return picker::font(ui, view, control);
        }
        let target = MediaTarget::Setting(item.id, setting, focus);
        match setting.value_type {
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
        let field = |ui: &mut Ui| entered = control.text(ui, true);
        let button = widgets::with_browse_button(ui, "Browse…", field);
        if button.accessible_name("Browse for the program").clicked() {
            self.view
                .send(Request::Pick(Purpose::Program(self.item.id)));
        }
        entered
    }

    /// One scheme, or one for each of Terminal's themes. Going from either form to the other keeps
    /// the dark scheme.
    fn scheme(&self, ui: &mut Ui, focus: Focus, dark: &Control<'_>) -> Option<Entered> {
        let value = dark.value.as_ref().or(dark.inherited);
        let current = value.and_then(Value::as_text).unwrap_or_default();
        let node = self.node_of(&catalog::DARK_SCHEME, focus);
        let is_pair = node.is_some_and(|node| node.is(Kind::Object));

        let link = |ui: &mut Ui, text: &str| widgets::side_link(ui, text).clicked();
        let mut entered = None;
        if is_pair {
            for tone in Tone::BOTH {
                ui.horizontal(|ui| self.half_of_pair(ui, dark.name, tone, focus));
            }
            if link(ui, "Use one scheme for both") {
                entered = Some(Some(json!(current)));
            }
        } else {
            entered = dark.show(ui, self.view);
            if link(ui, "Use a dark and light pair") {
                entered = Some(Some(json!({ "dark": current, "light": current })));
            }
        }
        entered
    }

    fn half_of_pair(&self, ui: &mut Ui, row_name: &str, tone: Tone, focus: Focus) {
        let (rect, _) = ui.allocate_exact_size(vec2(TONE_LABEL_WIDTH, CONTROL), Sense::hover());
        let font = FontId::proportional(SMALL);
        widgets::paint_line(ui, rect, tone.title(), font, Palette::of(ui).weak);

        let name = format!("{row_name}, {}", tone.key());
        let setting = tone.pick(&catalog::DARK_SCHEME, &catalog::LIGHT_SCHEME);
        if let Some(value) = self.control(&name, setting, focus).show(ui, self.view) {
            let path = path_in(focus, &[Setting::SCHEME, tone.key()]);
            self.view.set_value(self.item, &path, value, None);
        }
    }

    fn app_dir_links(
        &self,
        ui: &mut Ui,
        setting: &'static Setting,
        focus: Focus,
        control: &Control<'_>,
    ) {
        let Some(text) = control.value.as_ref().and_then(Value::as_text) else {
            return;
        };
        // Nothing fills a folder into a template of WSL's, or into a file that is in its place.
        if self.stub.distribution.is_some() || self.view.document.is_named_by_place() {
            return;
        }
        app_dir::note(ui, self.view, text);
        let is_commandline = setting == &catalog::COMMANDLINE;
        if let Some(portable) = app_dir::offer(ui, self.view, text, is_commandline) {
            self.write(setting, focus, Some(portable.into()), None);
            drop_drafts(ui.ctx());
        }
    }

    /// Tells if the sample user's own settings win over this one.
    fn note_if_hidden(&self, ui: &mut Ui, setting: &Setting, focus: Focus) {
        let analysis = self.view.analysis;
        // With a real user's settings the same note is a hint, and stands here already.
        if analysis.target().pc.is_real {
            return;
        }
        if setting == &catalog::GUID || setting == &catalog::UPDATES {
            return;
        }
        let Some(field) = self.stub.layer.field(setting, focus) else {
            return;
        };
        let preview = analysis.preview(Moment::Installed);
        let Some(profile) = self
            .stub
            .target()
            .and_then(|guid| preview.merged.profile(guid))
        else {
            return;
        };
        let place = preview.place_of(analysis.place_of(self.item));
        let Some(reason) = profile.why_hidden(field, place) else {
            return;
        };
        let line = |ui: &mut Ui| {
            let note = format!("This never shows for the sample user: {reason}.");
            widgets::weak_note(ui, note);
            if widgets::small_link(ui, "Show in merge").clicked() {
                self.view.select(Selection::Merge);
            }
        };
        widgets::skipped_by_tab(ui, |ui| widgets::paragraph(ui, line));
    }
}

/// The button at the end of a row clears a written value, or writes the inherited one.
fn end_button(setting: &Setting, is_written: bool, has_inherited: bool) -> End {
    // Without its target, an update would turn into a new profile.
    let can_clear = setting != &catalog::UPDATES;
    // An inherited icon or GUID is not the author's to copy.
    let can_set = has_inherited && setting != &catalog::ICON && setting != &catalog::GUID;
    if is_written && can_clear {
        End::Clear
    } else if !is_written && can_set {
        End::Set
    } else {
        End::Blank
    }
}
