//! The system's fonts: for the window's own text, and for the live terminal.

use std::collections::HashMap;
use std::sync::{Arc, Mutex};

use egui::epaint::text::{FontInsert, FontPriority, InsertFontFamily};
use egui::{Context, FontData, FontDefinitions, FontFamily};
use fontique::{Collection, CollectionOptions, FontStyle, FontWeight, FontWidth};

use super::job::Job;

pub const BOLD: &str = "bold";
const INTERFACE: [&str; 6] = [
    "Segoe UI",
    "Inter",
    "Noto Sans",
    "Cantarell",
    "Liberation Sans",
    "DejaVu Sans",
];
const CODE: [&str; 2] = ["Cascadia Mono", "Consolas"];

/// The default has no fonts but egui's own.
#[derive(Default)]
pub struct FontLibrary {
    collection: Option<Arc<Mutex<Collection>>>,
    looked_up: Mutex<HashMap<(String, u16), Lookup>>,
}

enum Lookup {
    Running(Job<Option<FontData>>),
    Found(FontFamily),
    Missing,
}

pub enum Face {
    Ready(FontFamily),
    Pending,
    NotInstalled,
}

fn load(collection: &Mutex<Collection>, name: &str, weight: u16) -> Option<FontData> {
    let family = collection.lock().ok()?.family_by_name(name)?;
    let font = family.match_font(
        FontWidth::NORMAL,
        FontStyle::Normal,
        FontWeight::new(weight.into()),
        false,
    )?;
    let mut data = FontData::from_blob(font.load(None)?.into_raw_parts().0, font.index());
    if font.has_weight_axis() {
        data.tweak.coords.push(b"wght", weight.into());
    }
    Some(data)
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
        definitions.families.insert(
            bold.clone(),
            definitions.families[&FontFamily::Proportional].clone(),
        );
        for (family, names, weight) in [
            (FontFamily::Proportional, &INTERFACE[..], 400),
            (bold, &INTERFACE, 600),
            (FontFamily::Monospace, &CODE, 400),
        ] {
            if let Some(data) = names
                .iter()
                .find_map(|name| load(self.collection.as_ref()?, name, weight))
            {
                definitions
                    .font_data
                    .insert(family.to_string(), data.into());
                definitions
                    .families
                    .entry(family.clone())
                    .or_default()
                    .insert(0, family.to_string());
            }
        }
        ctx.set_fonts(definitions);
        ctx.add_font(egui_material_icons::font_insert());
    }

    /// The first of a profile's fonts that is installed.
    pub fn face(&self, ctx: &Context, names: &str, weight: u16) -> Face {
        let (Some(collection), Ok(mut looked_up)) = (&self.collection, self.looked_up.lock())
        else {
            return Face::NotInstalled;
        };
        let lookup = looked_up.entry((names.into(), weight)).or_insert_with(|| {
            let (collection, names) = (collection.clone(), names.to_owned());
            Lookup::Running(Job::start(ctx, move || {
                names
                    .split(',')
                    .find_map(|name| load(&collection, name.trim(), weight))
            }))
        });
        match lookup {
            Lookup::Missing => Face::NotInstalled,
            // An added font can be used from the next frame on.
            Lookup::Found(family) if ctx.fonts(|fonts| fonts.families().contains(family)) => {
                Face::Ready(family.clone())
            }
            Lookup::Found(_) => Face::Pending,
            Lookup::Running(job) => {
                if let Some(outcome) = job.poll() {
                    *lookup = outcome.ok().flatten().map_or(Lookup::Missing, |data| {
                        Lookup::Found(add(ctx, &format!("{names} {weight}"), data))
                    });
                    ctx.request_repaint();
                }
                Face::Pending
            }
        }
    }
}

fn add(ctx: &Context, name: &str, data: FontData) -> FontFamily {
    let family = FontFamily::Name(name.into());
    ctx.add_font(FontInsert::new(
        name,
        data,
        vec![InsertFontFamily {
            family: family.clone(),
            priority: FontPriority::Highest,
        }],
    ));
    family
}

/// egui's own monospace font, which is the same on every PC.
pub fn portable_monospace() -> Vec<u8> {
    let definitions = FontDefinitions::default();
    let name = definitions
        .families
        .get(&FontFamily::Monospace)
        .and_then(|names| names.first());
    name.and_then(|name| definitions.font_data.get(name))
        .map(|data| data.bytes().to_vec())
        .unwrap_or_default()
}
