//! The system's fonts: for the window's own text, and for the live terminal.

use std::collections::HashMap;
use std::sync::{Arc, LazyLock, Mutex};

use egui::epaint::text::{
    FallbackRequest, FontInsert, FontPriority, FontProvider, InsertFontFamily,
};
use egui::{Context, FontData, FontDefinitions, FontFamily};
use egui_system_font_provider::SystemFontProvider;
use fontique::{Collection, CollectionOptions, FontStyle, FontWeight, FontWidth};

use super::job::{Job, Latest};

/// The name of the family for headings. egui has no weights, so bold is a family of its own.
pub const BOLD: &str = "bold";

/// The fonts for the window's text, the most wanted first.
const INTERFACE_FONTS: &[&str] = &[
    "Segoe UI",
    "Inter",
    "Noto Sans",
    "Cantarell",
    "Liberation Sans",
    "DejaVu Sans",
];
/// The fonts for code, the most wanted first.
const CODE_FONTS: &[&str] = &["Cascadia Mono", "Consolas"];

const REGULAR_WEIGHT: u16 = 400;
const SEMIBOLD_WEIGHT: u16 = 600;

/// Finds installed fonts and hands them to egui.
///
/// The window's own fonts are loaded once, at the start. A profile's font is loaded beside the
/// frame when it is first asked for, and then kept. The default library has no fonts but egui's.
#[derive(Default)]
pub struct FontLibrary {
    collection: Option<Arc<Mutex<Collection>>>,
    lookups: Mutex<HashMap<Query, Lookup>>,
    family_names: Mutex<Latest<(), Arc<[String]>>>,
}

#[derive(PartialEq, Eq, Hash)]
struct Query {
    /// Separated by commas, as in a profile's `font.face`.
    names: String,
    weight: u16,
}

enum Lookup {
    Running(Job<Option<FontData>>),
    Found(FontFamily),
    Missing,
}

/// Whether a profile's font can be drawn with in this frame.
pub enum Face {
    Ready(FontFamily),
    /// A later frame will know.
    Pending,
    NotInstalled,
}

impl FontLibrary {
    pub fn of_system() -> Self {
        let collection = Collection::new(CollectionOptions {
            shared: false,
            system_fonts: true,
        });
        Self {
            collection: Some(Arc::new(Mutex::new(collection))),
            ..Self::default()
        }
    }

    /// Gives the window the system's own look, with egui's fonts behind it.
    pub fn install(&self, ctx: &Context) {
        let mut definitions = FontDefinitions::default();
        let bold = FontFamily::Name(BOLD.into());
        let fallbacks = definitions.families[&FontFamily::Proportional].clone();
        definitions.families.insert(bold.clone(), fallbacks);

        for (family, names, weight) in [
            (FontFamily::Proportional, INTERFACE_FONTS, REGULAR_WEIGHT),
            (bold, INTERFACE_FONTS, SEMIBOLD_WEIGHT),
            (FontFamily::Monospace, CODE_FONTS, REGULAR_WEIGHT),
        ] {
            if let Some(collection) = &self.collection
                && let Some(font) = names.iter().find_map(|name| load(collection, name, weight))
            {
                put_first(&mut definitions, family, font);
            }
        }
        ctx.set_fonts(definitions);
        ctx.add_font(egui_material_icons::font_insert());
    }

    /// The installed families, in the order of the alphabet. There are none until a job has
    /// listed them.
    pub fn family_names(&self, ctx: &Context) -> Arc<[String]> {
        let Some(collection) = &self.collection else {
            return Arc::default();
        };
        let Ok(mut latest) = self.family_names.lock() else {
            return Arc::default();
        };
        let (names, _) = latest.get(ctx, (), || {
            let collection = collection.clone();
            move || list_families(&collection)
        });
        names.cloned().unwrap_or_default()
    }

    /// The first installed font of `names`, which are separated by commas.
    pub fn face(&self, ctx: &Context, names: &str, weight: u16) -> Face {
        let Some(collection) = &self.collection else {
            return Face::NotInstalled;
        };
        let Ok(mut lookups) = self.lookups.lock() else {
            return Face::NotInstalled;
        };
        let query = Query {
            names: names.into(),
            weight,
        };
        let lookup = lookups
            .entry(query)
            .or_insert_with(|| Lookup::start(ctx, collection.clone(), names.into(), weight));

        match lookup {
            Lookup::Missing => Face::NotInstalled,
            Lookup::Found(family) => {
                // egui knows an added font only from the next frame on.
                if ctx.fonts(|fonts| fonts.families().contains(family)) {
                    Face::Ready(family.clone())
                } else {
                    Face::Pending
                }
            }
            Lookup::Running(job) => {
                if let Some(outcome) = job.poll() {
                    *lookup = match outcome {
                        Ok(Some(font)) => {
                            Lookup::Found(add_family(ctx, &format!("{names} {weight}"), font))
                        }
                        Ok(None) | Err(_) => Lookup::Missing,
                    };
                    ctx.request_repaint();
                }
                Face::Pending
            }
        }
    }
}

impl Lookup {
    fn start(
        ctx: &Context,
        collection: Arc<Mutex<Collection>>,
        names: String,
        weight: u16,
    ) -> Self {
        Self::Running(Job::start(ctx, move || {
            names
                .split(',')
                .map(|name| name.trim().trim_matches(['"', '\'']))
                .find_map(|name| load(&collection, name, weight))
        }))
    }
}

fn list_families(collection: &Mutex<Collection>) -> Arc<[String]> {
    let Ok(mut collection) = collection.lock() else {
        return Arc::default();
    };
    let mut names: Vec<_> = collection.family_names().map(String::from).collect();
    names.sort_by_cached_key(|name| name.to_lowercase());
    names.dedup();
    names.into()
}

/// Reads the upright font of the family `name` that is nearest to `weight`.
fn load(collection: &Mutex<Collection>, name: &str, weight: u16) -> Option<FontData> {
    let family = collection.lock().ok()?.family_by_name(name)?;
    let font = family.match_font(
        FontWidth::NORMAL,
        FontStyle::Normal,
        FontWeight::new(weight.into()),
        false,
    )?;
    let (bytes, _) = font.load(None)?.into_raw_parts();
    let mut data = FontData::from_blob(bytes, font.index());
    // A variable font holds all of its weights in one file.
    if font.has_weight_axis() {
        data.tweak.coords.push(b"wght", weight.into());
    }
    Some(data)
}

/// Makes `font` the first choice of `family`. The others remain for characters that it lacks.
fn put_first(definitions: &mut FontDefinitions, family: FontFamily, font: FontData) {
    let name = family.to_string();
    definitions.font_data.insert(name.clone(), font.into());
    definitions
        .families
        .entry(family)
        .or_default()
        .insert(0, name);
}

fn add_family(ctx: &Context, name: &str, font: FontData) -> FontFamily {
    let family = FontFamily::Name(name.into());
    let membership = InsertFontFamily {
        family: family.clone(),
        priority: FontPriority::Highest,
    };
    ctx.add_font(FontInsert::new(name, font, vec![membership]));
    family
}

/// Finds a font for a character that the others lack, as for Korean or an emoji.
///
/// It lists the system's fonts once more, on a thread of its own. eframe would start that just
/// before the first frame, which on two cores then takes the longer the more fonts there are.
static FALLBACK: LazyLock<SystemFontProvider> = LazyLock::new(SystemFontProvider::new);

pub fn add_fallback(ctx: &Context) {
    let font_for = |request: &FallbackRequest<'_>| FALLBACK.font_for(request);
    ctx.add_font_provider(Arc::new(font_for));
}

/// Starts the listing, so that it is done before such a character is typed.
pub fn prepare_fallback() {
    LazyLock::force(&FALLBACK);
}

/// egui's own monospace font, which is the same on every PC.
pub fn portable_monospace() -> Vec<u8> {
    let definitions = FontDefinitions::default();
    if let Some(names) = definitions.families.get(&FontFamily::Monospace)
        && let Some(name) = names.first()
        && let Some(font) = definitions.font_data.get(name)
    {
        return font.bytes().to_vec();
    }
    Vec::new()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_installed_families_are_listed_beside_the_frame() {
        let mut collection = Collection::new(CollectionOptions {
            shared: false,
            system_fonts: false,
        });
        collection.register_fonts(portable_monospace().into(), None);
        let library = FontLibrary {
            collection: Some(Arc::new(Mutex::new(collection))),
            ..FontLibrary::default()
        };
        let ctx = Context::default();
        assert!(library.family_names(&ctx).is_empty());
        while crate::ui::job::JobCounts::of(&ctx).ended() == 0 {
            std::thread::yield_now();
        }
        assert_eq!(*library.family_names(&ctx), ["Hack"]);
    }
}
