//! Fragments to learn from.

use super::{Document, PendingMedia};
use crate::terminal::{LocalPath, Version};

/// A fragment that the start page offers.
pub struct Example {
    pub title: &'static str,
    pub about: &'static str,
    app: &'static str,
    text: &'static str,
    media: &'static [(&'static str, &'static [u8])],
}

pub static EXAMPLES: [Example; 3] = [
    Example {
        title: "An app's shell",
        about: "Profiles, an icon, a scheme and an action",
        app: "Acme",
        text: include_str!("../../assets/examples/Acme/acme.json"),
        media: &[(
            "acme.png",
            include_bytes!("../../assets/examples/Acme/acme.png"),
        )],
    },
    Example {
        title: "A pair of schemes",
        about: "A dark scheme and its light twin",
        app: "Harbor",
        text: include_str!("../../assets/examples/Harbor/harbor.json"),
        media: &[],
    },
    Example {
        title: "Changes to existing profiles",
        about: "For PowerShell and Command Prompt",
        app: "Tweaks",
        text: include_str!("../../assets/examples/Tweaks/tweaks.json"),
        media: &[],
    },
];

impl Example {
    /// The example as a document that was never saved.
    pub fn open(&self, version: Version) -> Document {
        let mut document = Document::new(self.app, self.text, version);
        let mut media = Vec::new();
        for &(name, bytes) in self.media {
            media.push((LocalPath::new(name), PendingMedia::Write(bytes.into())));
        }
        document.restore_pending_media(media);
        let guids: Vec<_> = document
            .stubs()
            .filter_map(|stub| stub.written_guid())
            .collect();
        document.add_drafts(guids);
        document
    }
}
