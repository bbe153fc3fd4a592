//! Where in the window a dialog stands.

use egui::{Align2, Rect, Vec2, vec2};

use crate::ui::theme::TIGHT;

/// What a dialog leaves free at the window's edges.
const MARGIN: f32 = 16.0;
/// A centered dialog's top is where a tall one would sit a little above the middle.
const TALL_DIALOG: f32 = 600.0;
const SHARE_ABOVE: f32 = 0.4;
/// With this much room below its anchor, a dialog opens there even if there is more above.
const ENOUGH_BELOW: f32 = 240.0;

/// One edge of a dialog is fixed, so that it grows away from there and its fields stay in place.
pub struct Placement {
    /// The dialog's fixed point, and the point of the window that `offset` counts from.
    pub align: Align2,
    pub offset: Vec2,
    /// How tall the dialog may grow.
    pub height: f32,
}

impl Placement {
    pub fn centered(window: Rect) -> Self {
        let top = ((window.height() - TALL_DIALOG) * SHARE_ABOVE).max(MARGIN);
        Self {
            align: Align2::CENTER_TOP,
            offset: vec2(0.0, top),
            height: window.height() - top - MARGIN,
        }
    }

    /// Below `anchor` or above it, and never over it.
    pub fn next_to(anchor: Rect, width: f32, window: Rect) -> Self {
        let left = anchor.left().min(window.right() - MARGIN - width) - window.left();
        let above = anchor.top() - TIGHT - window.top();
        let below = window.bottom() - anchor.bottom() - TIGHT;
        if below >= above.min(ENOUGH_BELOW) {
            Self {
                align: Align2::LEFT_TOP,
                offset: vec2(left, window.height() - below),
                height: below - MARGIN,
            }
        } else {
            Self {
                align: Align2::LEFT_BOTTOM,
                offset: vec2(left, above - window.height()),
                height: above - MARGIN,
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use egui::pos2;

    use super::*;

    #[test]
    fn a_dialog_at_any_caret_stays_in_the_window_and_off_the_caret() {
        let window = Rect::from_min_size(pos2(0.0, 0.0), vec2(1000.0, 640.0));
        for x in [0.0, 500.0, 990.0] {
            for y in [0.0, 300.0, 450.0, 620.0] {
                let caret = Rect::from_min_size(pos2(x, y), vec2(2.0, 18.0));
                let placement = Placement::next_to(caret, 440.0, window);
                let size = vec2(440.0, placement.height);
                let unmoved = placement.align.align_size_within_rect(size, window);
                let dialog = unmoved.translate(placement.offset);
                assert!(window.contains_rect(dialog), "{dialog} at {caret}");
                assert!(!dialog.intersects(caret), "{dialog} at {caret}");
                assert!(
                    dialog.expand(MARGIN).intersects(caret),
                    "{dialog} at {caret}"
                );
            }
        }
    }
}
