//! Terminal's JSON dialect: bytes to text, text to a tree with spans, and small edits back to text.

mod decode;
mod edit;
mod fault;
mod layout;
mod lines;
mod read;
mod rewrite;
mod scan;
mod span;
pub mod string;
mod tree;

pub use decode::{Decoded, Encoding, decode};
pub use edit::{Edit, apply};
pub use fault::{Fault, FaultKind};
pub use layout::{Layout, number};
pub use read::MAX_DEPTH;
pub use span::Span;
pub use tree::{Json, Kind, Node, NodeId, Token};
