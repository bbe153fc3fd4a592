//! An empty eframe window, which `benches/processes` measures the editor's start against.

fn main() -> eframe::Result {
    let viewport = egui::ViewportBuilder::default().with_inner_size([1440.0, 900.0]);
    eframe::run_ui_native("Blank", eframe::NativeOptions { viewport, ..Default::default() }, |_, _| {})
}
