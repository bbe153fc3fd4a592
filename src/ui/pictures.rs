//! Images as textures, decoded beside the frame.

use std::cell::RefCell;
use std::collections::HashMap;
use std::path::PathBuf;
use std::time::SystemTime;

use egui::{ColorImage, Context, TextureHandle, TextureOptions};

use super::job::Job;
use crate::color::{Rgb, generate};
use crate::picture::{self, Picture, RgbaImage};
use crate::workspace::MediaSource;

/// Decoding a large image takes much memory, so only this many run at once.
const MOST_AT_ONCE: usize = 2;
/// Past this many, the textures that are not on screen are let go.
const MOST_KEPT: usize = 256;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Detail {
    Icon = 96,
    Background = 1280,
}

#[derive(Clone)]
pub struct Shown {
    pub texture: TextureHandle,
    /// The original's width and height.
    pub size: [u32; 2],
    pub brand_color: Option<Rgb>,
}

#[derive(PartialEq, Eq, Hash)]
enum Key {
    Disk(PathBuf, u64, Option<SystemTime>),
    /// The bytes' address. The entry holds on to them, so it cannot be reused.
    Pending(usize),
}

enum State {
    Decoding(Job<Result<(Picture, Option<Rgb>), String>>),
    Done(Result<Shown, String>),
}

struct Entry {
    state: State,
    last_pass: u64,
    _source: MediaSource,
}

#[derive(Default)]
pub struct Pictures(RefCell<HashMap<(Key, Detail), Entry>>);

impl Pictures {
    /// `None` while it is being decoded.
    pub fn get(
        &self,
        ctx: &Context,
        source: &MediaSource,
        detail: Detail,
    ) -> Option<Result<Shown, String>> {
        let key = match source {
            MediaSource::Disk {
                path,
                size,
                modified,
            } => Key::Disk(path.clone(), *size, *modified),
            MediaSource::Pending(bytes) => Key::Pending(bytes.as_ptr().addr()),
        };
        let (key, pass, mut entries) =
            ((key, detail), ctx.cumulative_pass_nr(), self.0.borrow_mut());
        if !entries.contains_key(&key) {
            entries.values_mut().for_each(|entry| entry.poll(ctx));
            if entries.len() > MOST_KEPT {
                entries.retain(|_, entry| entry.last_pass + 1 >= pass);
            }
            if entries
                .values()
                .filter(|entry| matches!(entry.state, State::Decoding(_)))
                .count()
                >= MOST_AT_ONCE
            {
                return None;
            }
        }
        let entry = entries.entry(key).or_insert_with(|| Entry {
            state: State::Decoding(decode(ctx, source.clone(), detail)),
            last_pass: pass,
            _source: source.clone(),
        });
        entry.last_pass = pass;
        entry.poll(ctx);
        if let State::Done(result) = &entry.state {
            Some(result.clone())
        } else {
            None
        }
    }
}

fn decode(
    ctx: &Context,
    source: MediaSource,
    detail: Detail,
) -> Job<Result<(Picture, Option<Rgb>), String>> {
    Job::start(ctx, move || {
        let bytes = source.bytes().map_err(|error| error.to_string())?;
        let picture = picture::decode(&bytes, detail as u32).map_err(|error| error.to_string())?;
        let brand_color = generate::brand_color(picture.pixels.as_chunks().0);
        Ok((picture, brand_color))
    })
}

impl Entry {
    fn poll(&mut self, ctx: &Context) {
        let State::Decoding(job) = &self.state else {
            return;
        };
        if let Some(outcome) = job.poll() {
            let decoded = outcome.unwrap_or_else(|crashed| Err(crashed.to_string()));
            self.state = State::Done(decoded.map(|(picture, brand_color)| Shown {
                texture: texture(ctx, &picture.pixels),
                size: picture.size,
                brand_color,
            }));
        }
    }
}

pub fn texture(ctx: &Context, pixels: &RgbaImage) -> TextureHandle {
    let size = [pixels.width(), pixels.height()].map(|side| side as usize);
    ctx.load_texture(
        "picture",
        ColorImage::from_rgba_unmultiplied(size, pixels),
        TextureOptions::LINEAR,
    )
}
