//! The form of a profile, generated from the catalog.

mod collections;
mod guid;
mod row;
mod target;

use std::collections::HashSet;

use egui::{Id, Sense, Ui, Vec2, vec2};

use self::row::ProfileForm;
use self::target::TargetPicker;
use super::header;
use crate::document::Item;
use crate::json::Span;
use crate::lint::ProblemCount;
use crate::terminal::{Focus, Section, Setting, catalog};
use crate::ui::parts::{form, icon};
use crate::ui::theme::{CONTROL, ICON_BUTTON, TIGHT, TINY};
use crate::ui::view::View;
use crate::ui::widgets;
use crate::ui::widgets::field::TextField;
use crate::words::counted;

/// How much of the title's row the search field takes, within the two limits below.
const SEARCH_SHARE: f32 = 0.28;
const LEAST_SEARCH_WIDTH: f32 = 116.0;
const MOST_SEARCH_WIDTH: f32 = 180.0;
/// In less width than this, the search field goes below the title.
const LEAST_TITLE_ROW_WIDTH: f32 = 400.0;
/// In no more room than this, a new profile's badge gives way to its name.
const CROWDED_TITLE_WIDTH: f32 = 260.0;
/// The gap before a badge, and the badge's own padding.
const BADGE_SPACING: f32 = 24.0;

/// The settings under one header, which fold together.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum SettingGroup {
    Section(Section),
    /// The settings of the look once more, for a pane without the focus.
    Unfocused,
}

impl SettingGroup {
    /// The unfocused look follows the last section that is about the look.
    fn all() -> Vec<Self> {
        let mut groups = Vec::new();
        for section in Section::ALL {
            groups.push(Self::Section(section));
            if section == Section::Window {
                groups.push(Self::Unfocused);
            }
        }
        groups
    }

    fn title(self) -> &'static str {
        match self {
            Self::Section(section) => section.title(),
            Self::Unfocused => "When unfocused",
        }
    }

    fn focus(self) -> Focus {
        match self {
            Self::Section(_) => Focus::Focused,
            Self::Unfocused => Focus::Unfocused,
        }
    }

    fn contains(self, setting: &Setting) -> bool {
        match self {
            Self::Section(section) => setting.section == section,
            Self::Unfocused => setting.is_appearance,
        }
    }
}

/// Keeps the search and the folds, which stay as they are from one profile to the next. The values
/// are read from the text in every frame.
pub struct ProfilePane {
    pub search: String,
    open: HashSet<SettingGroup>,
    /// A search opens every group, until one is folded for that search.
    folded_results: HashSet<(String, SettingGroup)>,
    target_picker: TargetPicker,
    /// Moves the focus to the search field in the next frame.
    pub wants_search: bool,
    /// Moves the focus to this setting in the next frame.
    pub wanted_setting: Option<&'static Setting>,
}

impl Default for ProfilePane {
    fn default() -> Self {
        let open = [Section::General, Section::Appearance].map(SettingGroup::Section);
        Self {
            search: String::new(),
            open: open.into(),
            folded_results: HashSet::new(),
            target_picker: TargetPicker::default(),
            wants_search: false,
            wanted_setting: None,
        }
    }
}

impl ProfilePane {
    pub fn ui(&mut self, ui: &mut Ui, view: View<'_>, item: Item<'_>) {
        let Some(mut profile) = ProfileForm::new(view, item) else {
            return;
        };
        profile.focused_setting = self.reveal_wanted_setting(ui, &profile);
        self.title(ui, &profile);
        if profile.stub.distribution.is_some() {
            let note = "WSL supplies the name, the GUID, the command line and the icon. Name this \
                        file as profileTemplate under [windowsterminal] in \
                        /etc/wsl-distribution.conf.";
            widgets::weak_note(ui, note);
        }
        let json = item.file.json();
        let fields = profile.stub.layer.fields.iter();
        let spans = fields.map(|field| json.node(field.node).whole());
        header::loose_problems(ui, view, item, spans);

        let mut has_found_any = false;
        for group in SettingGroup::all() {
            let settings = self.settings_in(&profile, group);
            if !settings.is_empty() {
                has_found_any = true;
                self.group(ui, &profile, group, &settings);
            }
        }
        if !has_found_any {
            let version = view.document.version();
            widgets::rule(ui);
            widgets::weak(ui, format!("Terminal {version} has no setting like that."));
        }
    }

    /// Opens the list of an update's targets in the next frame.
    pub fn ask_for_target(&mut self) {
        self.open.insert(SettingGroup::Section(Section::General));
        self.target_picker.wants_open = true;
    }

    /// Brings the wanted setting's row into the form, and returns the setting that stands for it.
    fn reveal_wanted_setting(
        &mut self,
        ui: &Ui,
        profile: &ProfileForm<'_>,
    ) -> Option<&'static Setting> {
        // For one frame after a dialog has closed, egui still keeps the focus from the form.
        if self.wanted_setting.is_some() && ui.memory(|memory| memory.top_modal_layer().is_some()) {
            ui.ctx().request_repaint();
            return None;
        }
        let mut setting = self.wanted_setting.take()?;
        if setting == &catalog::LIGHT_SCHEME {
            setting = &catalog::DARK_SCHEME;
        }
        if !profile.has_row_for(setting) {
            self.wants_search = true;
            return None;
        }
        self.search.clear();
        self.open.insert(SettingGroup::Section(setting.section));
        Some(setting)
    }

    fn title(&mut self, ui: &mut Ui, profile: &ProfileForm<'_>) {
        let search_width =
            (ui.available_width() * SEARCH_SHARE).clamp(LEAST_SEARCH_WIDTH, MOST_SEARCH_WIDTH);
        let search = TextField::new("Find a setting", Id::unique("find a setting"))
            .hint("Find a setting")
            .focus(std::mem::take(&mut self.wants_search));
        if ui.available_width() < LEAST_TITLE_ROW_WIDTH {
            let more = |ui: &mut Ui| header::more_button(ui, profile.view, profile.item);
            widgets::split(ui, ICON_BUTTON, |ui| icon_and_name(ui, profile), more);
            search.edit(ui, &mut self.search);
            return;
        }
        let tools = |ui: &mut Ui| {
            ui.allocate_ui(vec2(search_width, CONTROL), |ui| {
                search.edit(ui, &mut self.search)
            });
            ui.add_space(-TIGHT);
            header::more_button(ui, profile.view, profile.item);
        };
        let tools_width = search_width + TIGHT + ICON_BUTTON;
        widgets::split(ui, tools_width, |ui| icon_and_name(ui, profile), tools);
    }

    fn is_searching(&self) -> bool {
        !self.search.trim().is_empty()
    }

    /// The group's settings that this profile has a row for, and that the search finds.
    fn settings_in(&self, profile: &ProfileForm<'_>, group: SettingGroup) -> Vec<&'static Setting> {
        let mut settings = Vec::new();
        for &setting in catalog::ALL {
            if group.contains(setting)
                && profile.has_row_for(setting)
                && self.search_finds(setting, group)
            {
                settings.push(setting);
            }
        }
        // An update's target comes first, since it gives the rest their meaning.
        // The GUID comes last, since it is seldom typed.
        settings.sort_by_key(|&setting| (setting != &catalog::UPDATES, setting == &catalog::GUID));
        settings
    }

    fn search_finds(&self, setting: &Setting, group: SettingGroup) -> bool {
        if !self.is_searching() {
            return true;
        }
        let key = group.focus().key_of(setting);
        let mut texts = vec![setting.label, &key, setting.help, group.title()];
        texts.extend(setting.older_key);
        // The light scheme has no row of its own, so its words lead to the dark one's.
        if setting == &catalog::DARK_SCHEME {
            texts.push("colorScheme.light light scheme");
        }
        let text = texts.join(" ").to_lowercase();
        let mut words = self.search.split_whitespace();
        words.all(|word| text.contains(&word.to_lowercase()))
    }

    fn group(
        &mut self,
        ui: &mut Ui,
        profile: &ProfileForm<'_>,
        group: SettingGroup,
        settings: &[&'static Setting],
    ) {
        let focus = group.focus();
        let written: Vec<_> = settings
            .iter()
            .filter_map(|setting| profile.span_of(setting, focus))
            .collect();
        // A place that was chosen in another pane must not lie in a folded group.
        if let Some(reveal) = profile.view.reveal {
            let place = Span::at(reveal.start());
            if written.iter().any(|span| span.covers(place)) {
                self.open.insert(group);
            }
        }

        let is_searching = self.is_searching();
        let is_open = if is_searching {
            !self.folded_results.contains(&(self.search.clone(), group))
        } else {
            self.folded_results.clear();
            self.open.contains(&group)
        };
        let badge = if is_open {
            String::new()
        } else {
            badge_of(profile, &written)
        };
        if form::section_header(ui, group.title(), is_open, &badge) {
            self.toggle(group);
            ui.ctx().request_repaint();
        }
        if !is_open {
            return;
        }

        ui.push_id(group.title(), |ui| {
            if group == SettingGroup::Unfocused {
                let note = "The look while another pane or window has the focus. What is not set \
                            here stays as it is.";
                widgets::weak_note(ui, note);
            }
            // A search also matches the help, so the help is shown to explain the match.
            let shows_help = is_searching;
            for &setting in settings {
                profile.row(ui, setting, focus, shows_help, &mut self.target_picker);
            }
        });
    }

    fn toggle(&mut self, group: SettingGroup) {
        if self.is_searching() {
            let result = (self.search.clone(), group);
            if !self.folded_results.remove(&result) {
                self.folded_results.insert(result);
            }
        } else if self.open.contains(&group) {
            self.open.remove(&group);
        } else {
            self.open.insert(group);
        }
    }
}

/// What a folded group holds: how many settings are written, and the errors and warnings in them.
fn badge_of(profile: &ProfileForm<'_>, written: &[Span]) -> String {
    let mut problems = 0;
    for &span in written {
        problems += ProblemCount::of(profile.problems_in(Some(span))).count;
    }
    match (written.len(), problems) {
        (0, _) => String::new(),
        (set, 0) => format!("{set} set"),
        (set, _) => format!("{set} set, {}", counted(problems, "problem")),
    }
}

fn icon_and_name(ui: &mut Ui, profile: &ProfileForm<'_>) {
    let ProfileForm {
        view, item, stub, ..
    } = *profile;
    let (rect, _) = ui.allocate_exact_size(Vec2::splat(CONTROL), Sense::hover());
    icon::paint_stub(ui, view, rect, stub);

    // An update always has its badge, because it is titled like the profile that it updates.
    let badge = if stub.is_update() {
        Some("update")
    } else if ui.available_width() > CROWDED_TITLE_WIDTH {
        Some("new profile")
    } else {
        None
    };
    let mut name_width = ui.available_width();
    if let Some(badge) = badge {
        name_width -= widgets::text_width(ui, badge, TINY) + BADGE_SPACING;
    }
    ui.scope(|ui| {
        ui.set_max_width(name_width);
        widgets::heading(ui, &view.title_of(item));
    });
    if let Some(badge) = badge {
        widgets::badge(ui, badge);
    }
}
