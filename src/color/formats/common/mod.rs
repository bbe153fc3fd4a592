//! What the formats are built from. No file here knows any one format.

mod descriptor;
pub mod draft;
pub mod source;

pub use descriptor::{Descriptor, Writer};
pub use draft::Draft;
pub use source::Source;
