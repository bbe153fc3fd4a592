//! The disk: finding, opening, editing, saving and installing fragments.

mod analysis;
mod audience;
pub mod disk;
mod editing;
pub mod examples;
mod history;
pub mod import;
mod inputs;
pub mod install;
mod items;
mod media;
mod open;
mod places;
mod plan;
mod preferences;
mod recovery;
mod saving;
pub mod scan;
mod store;
mod transaction;
mod values;

pub use analysis::{Moment, Preview};
pub use audience::{Audience, Sample};
pub use disk::{DiskError, Error};
pub use editing::Gesture;
pub use inputs::Inputs;
pub use items::Item;
pub use media::{MediaEntry, MediaFolders, MediaSource, NewMedia, bundle};
pub use open::{Home, Workspace};
pub use places::{Installation, Places, Scope};
pub use plan::{Change, Plan};
pub use preferences::{Panels, Preferences, Recent, Theme};
pub use recovery::{Journal, Recoverable};
pub use saving::{Destination, Outside, Save};
pub use values::{member_for, path_in};
