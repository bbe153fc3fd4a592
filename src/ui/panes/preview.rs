//! The live terminal, with the choice of what it shows and how.

use std::sync::Arc;

use egui::{Id, Sense, Ui, vec2};

use crate::color::vision::Vision;
use crate::color::{Colors, Tone};
use crate::terminal::load::List;
use crate::terminal::{Focus, Look, Merged, Profile, catalog};
use crate::ui::request::{Purpose, Request, Selection};
use crate::ui::screen::{SAMPLES, Screen};
use crate::ui::theme::{CONTROL, GAP};
use crate::ui::view::View;
use crate::ui::widgets::terminal::{self, LiveTerminal};
use crate::ui::widgets::value::scheme_list;
use crate::ui::widgets::{self, Dropdown};
use crate::words::listed;
use crate::workspace::Item;

#[derive(Clone, Default, PartialEq)]
enum Comparison {
    #[default]
    Nothing,
    Saved,
    Scheme(String),
    /// The other half of the profile's pair.
    OtherTone,
}

#[derive(Default)]
pub struct PreviewPane {
    /// Past the samples comes the capture.
    sample: usize,
    capture: Option<Arc<Screen>>,
    vision: Vision,
    is_light: bool,
    focus: Focus,
    comparison: Comparison,
}

/// What the terminal draws.
pub struct Scene<'a> {
    pub profile: Profile,
    pub merged: &'a Merged,
    /// The profile or scheme that is being edited.
    pub item: Option<Item>,
}

impl<'a> Scene<'a> {
    /// The author's design. A scheme is shown in the first profile that uses it, and anything else in `last_profile`.
    pub fn of_design(view: View<'a>, last_profile: Option<Item>) -> Self {
        let (workspace, merged) = (view.workspace, view.workspace.design());
        let scheme = view
            .selected_item()
            .filter(|item| item.list == List::Schemes);
        let shown = match scheme {
            Some(scheme) => workspace
                .users_of(
                    &workspace.fragment(scheme.file).schemes[scheme.index]
                        .scheme
                        .name,
                )
                .first()
                .copied(),
            None => last_profile.or_else(|| workspace.items(List::Profiles).next()),
        };
        let designed = shown.map(|item| {
            merged.as_designed(
                &workspace.fragment(item.file).stubs[item.index],
                item.place(),
            )
        });
        Self {
            profile: designed.unwrap_or_else(|| merged.profiles[0].clone()),
            merged,
            item: scheme.or(shown),
        }
    }

    fn scheme(&self) -> Option<Item> {
        self.item.filter(|item| item.list == List::Schemes)
    }

    fn scheme_name(&self, tone: Tone, focus: Focus) -> &str {
        self.profile.text(
            tone.pick(&catalog::DARK_SCHEME, &catalog::LIGHT_SCHEME),
            focus,
        )
    }

    /// While a scheme is edited, the profile's own colors must not hide it.
    fn look(&self, focus: Focus, colors: Colors) -> Look {
        let mut look = Look::new(&self.profile, focus, colors);
        if self.scheme().is_some() {
            look.colors = colors;
        }
        look
    }

    /// A scheme that Terminal drops is still drawn for its author.
    fn colors(&self, view: View<'_>, name: &str) -> Colors {
        let own = || {
            view.workspace
                .schemes()
                .find(|scheme| scheme.name == name)
                .filter(|_| self.item.is_some() && self.merged.scheme(name).is_none())
        };
        own().map_or_else(|| self.merged.colors(name), |scheme| scheme.colors)
    }
}

impl PreviewPane {
    pub fn show_capture(&mut self, screen: Arc<Screen>) {
        (self.capture, self.sample) = (Some(screen), SAMPLES.len());
    }

    /// Takes no more than `most_height`.
    pub fn ui(&mut self, ui: &mut Ui, view: View<'_>, scene: &Scene<'_>, most_height: f32) {
        self.toolbar(ui, view, scene);
        let tone = if self.is_light {
            Tone::Light
        } else {
            Tone::Dark
        };
        let name = scene.scheme_name(tone, self.focus);
        let colors = scene
            .scheme()
            .and_then(|item| view.workspace.colors_of(item))
            .unwrap_or_else(|| scene.colors(view, name));
        let (scale, height) = terminal::fit(vec2(ui.available_width(), most_height - CONTROL));
        let (rect, _) = ui.allocate_exact_size(vec2(ui.available_width(), height), Sense::hover());
        let own_title = scene.scheme().map(|item| view.title_of(item));
        let first = LiveTerminal {
            profile: &scene.profile,
            look: scene.look(self.focus, colors),
            title: own_title.as_deref(),
            screen: SAMPLES
                .get(self.sample)
                .map(|(_, screen)| screen)
                .or(self.capture.as_deref())
                .unwrap_or(&SAMPLES[0].1),
            focus: self.focus,
            tone: if scene.scheme().is_some() {
                colors.tone()
            } else {
                tone
            },
            vision: self.vision,
            scale,
        };
        let other = self.other(view, scene, tone);
        let (left, right) =
            rect.split_left_right_at_fraction(if other.is_some() { 0.5 } else { 1.0 });
        let drawn = first.show(
            ui,
            view,
            left.with_max_x(left.right() - if other.is_some() { GAP / 2.0 } else { 0.0 }),
        );
        if let Some((title, colors)) = &other {
            let second = LiveTerminal {
                look: scene.look(self.focus, *colors),
                title: Some(title),
                tone: colors.tone(),
                ..first
            };
            ui.push_id("other", |ui| {
                second.show(ui, view, right.with_min_x(right.left() + GAP / 2.0))
            });
        }
        if let Some(slot) = drawn.clicked {
            let own = || {
                view.workspace
                    .items(List::Schemes)
                    .zip(view.workspace.schemes())
                    .find(|(_, scheme)| scheme.name == name)
                    .map(|(item, _)| item)
            };
            if let Some(scheme) = scene.scheme().or_else(own) {
                view.select(Selection::Item(scheme));
                view.send(Request::SelectColor(slot));
            }
        }
        self.notes(ui, &first.look.colors, &drawn.omissions, other.is_none());
    }

    /// The title and the colors of the terminal to compare with.
    fn other(&self, view: View<'_>, scene: &Scene<'_>, tone: Tone) -> Option<(String, Colors)> {
        match &self.comparison {
            Comparison::Nothing => None,
            Comparison::Scheme(name) => Some((name.clone(), scene.colors(view, name))),
            Comparison::OtherTone => Some(scene.scheme_name(tone.opposite(), self.focus))
                .map(|name| (name.into(), scene.colors(view, name))),
            Comparison::Saved => {
                let workspace = view.workspace;
                let name = scene
                    .scheme()
                    .map_or(scene.scheme_name(tone, self.focus), |item| {
                        &workspace.fragment(item.file).schemes[item.index]
                            .scheme
                            .name
                    });
                let mut saved = (0..workspace.files().len())
                    .filter_map(|file| workspace.saved_fragment(file))
                    .flat_map(|fragment| &fragment.schemes);
                // A scheme that was renamed since is still in its place.
                let in_place = || {
                    scene.scheme().and_then(|item| {
                        workspace.saved_fragment(item.file)?.schemes.get(item.index)
                    })
                };
                saved
                    .find(|entry| entry.scheme.name == name)
                    .or_else(in_place)
                    .map(|entry| ("As saved".into(), entry.scheme.colors))
            }
        }
    }

    fn toolbar(&mut self, ui: &mut Ui, view: View<'_>, scene: &Scene<'_>) {
        let differences = [
            (self.vision != Vision::Normal, self.vision.label()),
            (self.focus == Focus::Unfocused, "Unfocused"),
            (self.is_light, "Light"),
        ];
        let text = differences
            .into_iter()
            .find_map(|(differs, label)| differs.then_some(label))
            .unwrap_or("View");
        let (names, mut sample) = (
            SAMPLES
                .iter()
                .map(|(name, _)| *name)
                .chain(self.capture.as_ref().map(|_| "Yours")),
            self.sample,
        );
        let tabs = |ui: &mut Ui| {
            ui.shrink_clip_rect(ui.max_rect());
            ui.spacing_mut().item_spacing.x = if ui.available_width() < 280.0 {
                3.0
            } else {
                GAP
            };
            for (index, name) in names.enumerate() {
                if widgets::tab(ui, name, index == sample).clicked() {
                    sample = index;
                }
            }
        };
        widgets::split(ui, Dropdown::natural_width(ui, text), tabs, |ui| {
            _ = Dropdown::new("Preview options", text)
                .show(ui, 260.0, |ui| self.options(ui, view, scene))
        });
        self.sample = sample;
    }

    fn options(&mut self, ui: &mut Ui, view: View<'_>, scene: &Scene<'_>) {
        for vision in Vision::ALL {
            if widgets::menu_row(ui, vision.label(), "", vision == self.vision).clicked() {
                self.vision = vision;
            }
        }
        widgets::menu_rule(ui);
        if scene.scheme().is_none() {
            self.is_light ^=
                widgets::menu_row(ui, "Terminal's light theme", "", self.is_light).clicked();
        }
        if widgets::menu_row(ui, "Unfocused", "", self.focus == Focus::Unfocused).clicked() {
            self.focus = if self.focus == Focus::Focused {
                Focus::Unfocused
            } else {
                Focus::Focused
            };
        }
        widgets::menu_rule(ui);
        if widgets::menu_row(ui, "Load captured output…", "", false)
            .on_hover_text(
                "A text file with ANSI colors, such as from git diff --color=always > out.txt",
            )
            .clicked()
        {
            view.send(Request::Pick(Purpose::Capture));
        }
        widgets::menu_rule(ui);
        for (comparison, label) in [
            (Comparison::Nothing, "No comparison"),
            (Comparison::OtherTone, "Beside the pair's other half"),
            (Comparison::Saved, "Beside the saved colors"),
        ] {
            if widgets::menu_row(ui, label, "", comparison == self.comparison).clicked() {
                self.comparison = comparison;
            }
        }
        widgets::paragraph(ui, |ui| {
            _ = widgets::weak_note(ui, "  Beside another scheme:")
        });
        let current = if let Comparison::Scheme(name) = &self.comparison {
            name.as_str()
        } else {
            ""
        };
        if let Some(name) = scheme_list(ui, view, Id::unique("compare with"), current) {
            self.comparison = Comparison::Scheme(name);
        }
    }

    fn notes(&self, ui: &mut Ui, colors: &Colors, omissions: &[String], is_alone: bool) {
        if self.vision != Vision::Normal {
            let pairs: Vec<_> = self
                .vision
                .confusions(colors)
                .iter()
                .map(|(a, b)| format!("{} and {}", a.label(), b.label()))
                .collect();
            widgets::weak_note(
                ui,
                if pairs.is_empty() {
                    "No two colors become hard to tell apart.".into()
                } else {
                    format!("Hard to tell apart: {}.", pairs.join("; "))
                },
            );
        }
        if !omissions.is_empty() {
            widgets::weak_note(ui, format!("Not drawn: {}.", listed(omissions)));
        }
        if self.comparison == Comparison::Saved && is_alone {
            widgets::weak_note(ui, "This scheme has no saved version to compare with.");
        }
    }
}
