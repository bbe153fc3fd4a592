//! An eframe window with one label, which `benches/processes` measures the editor's start against.

fn main() -> eframe::Result {
    let viewport = egui::ViewportBuilder::default().with_inner_size([1440.0, 900.0]);
    eframe::run_ui_native(
        "Blank",
        eframe::NativeOptions {
            viewport,
            ..Default::default()
        },
        |ui, _| {
            egui::CentralPanel::default().show(ui, |ui| ui.label("Blank"));
        },
    )
}
