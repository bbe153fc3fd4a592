//! Measures that several panes share.

/// The room that a button with only an icon takes.
pub const ICON_BUTTON: f32 = 24.0;
/// The side of a profile's or an action's icon in a row.
pub const ROW_ICON: f32 = 16.0;
/// The thickness of an outline or a dividing line.
pub const LINE: f32 = 1.0;
/// The width of the menu of an item's commands.
pub const ITEM_MENU_WIDTH: f32 = 230.0;
