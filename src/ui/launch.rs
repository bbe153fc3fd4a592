//! Opens the window, or says what keeps it from opening.

use std::panic::{self, AssertUnwindSafe};
use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, mpsc};

use clap::Parser;

use super::app::{App, Setup};
use super::fonts::{self, FontLibrary};
use crate::storage::Places;

const SMALLEST_WINDOW: [f32; 2] = [1000.0, 640.0];

/// An editor for Windows Terminal JSON fragments.
#[derive(Parser)]
#[command(name = "fragment-studio", version)]
struct Args {
    /// A fragment file or an app folder to open
    path: Option<PathBuf>,
}

impl eframe::App for App {
    fn ui(&mut self, ui: &mut egui::Ui, _: &mut eframe::Frame) {
        // The window shows after the first frame.
        if ui.ctx().cumulative_frame_nr() > 0 {
            fonts::prepare_fallback();
        }
        self.show(ui);
    }

    /// The pages paint no background of their own: where the CPU does the drawing, that would
    /// double a frame's time.
    fn clear_color(&self, visuals: &egui::Visuals) -> [f32; 4] {
        visuals.panel_fill.to_normalized_gamma_f32()
    }
}

/// Runs the window until it is closed.
pub fn main() -> ExitCode {
    let Args { path } = match Args::try_parse() {
        Ok(args) => args,
        Err(error) if cfg!(windows) => return fail(&error.to_string()),
        Err(error) => error.exit(),
    };
    if lacks_display() {
        return fail(
            "There is no display: neither DISPLAY nor WAYLAND_DISPLAY is set. \
             fragment-cli works without one.",
        );
    }
    // The windowing crates panic over a missing library. Until the window is up, that is a message
    // and no crash report.
    let is_up = Arc::new(AtomicBool::new(false));
    let usual_hook = panic::take_hook();
    let hook_is_up = is_up.clone();
    panic::set_hook(Box::new(move |info| {
        if hook_is_up.load(Ordering::Relaxed) {
            usual_hook(info);
        } else {
            let cause = info.payload_as_str().unwrap_or("the cause is unknown");
            fail(&format!("The window cannot open: {cause}"));
        }
    }));
    match panic::catch_unwind(AssertUnwindSafe(|| run(path, &is_up))) {
        Ok(Ok(())) => ExitCode::SUCCESS,
        Ok(Err(error)) => fail(&explain(&error)),
        Err(_) if is_up.load(Ordering::Relaxed) => {
            fail("Fragment Studio crashed. Unsaved work is offered at the next start.")
        }
        Err(_) => ExitCode::FAILURE,
    }
}

fn lacks_display() -> bool {
    let is_unset = |name| std::env::var_os(name).is_none_or(|value| value.is_empty());
    let variables = ["DISPLAY", "WAYLAND_DISPLAY", "WAYLAND_SOCKET"];
    cfg!(all(unix, not(target_os = "macos"))) && variables.into_iter().all(is_unset)
}

fn run(path: Option<PathBuf>, is_up: &AtomicBool) -> eframe::Result {
    let mut setup = Places::own_folder().map(Setup::kept_in).unwrap_or_default();
    setup.path = path;
    let icon = eframe::icon_data::from_png_bytes(include_bytes!("../../assets/icon.png"))
        .unwrap_or_default();
    let viewport = egui::ViewportBuilder::default()
        .with_app_id("fragment-studio")
        .with_icon(icon)
        .with_inner_size(setup.preferences.window_size)
        .with_min_inner_size(SMALLEST_WINDOW)
        .with_maximized(setup.preferences.maximized);

    let ctx = egui::Context::default();
    fonts::add_fallback(&ctx);

    // The document is read and the system's fonts are listed while the renderer starts. eframe
    // calls this hook just before that, and the channel carries the app on to `create`.
    //
    // No thread should start sooner. To connect to the display, Xlib reads a large file by single
    // characters, and takes a lock for each of them once there is a second thread.
    let (sender, receiver) = mpsc::channel();
    let app_ctx = ctx.clone();
    let before_renderer = move |viewport| {
        let fonts = std::thread::spawn(FontLibrary::of_system);
        _ = sender.send((App::new(&app_ctx, setup), fonts));
        viewport
    };
    let options = eframe::NativeOptions {
        viewport,
        window_builder: Some(Box::new(before_renderer)),
        system_font_fallback: false,
        ..Default::default()
    };

    let create = |creation: &eframe::CreationContext<'_>| {
        let (mut app, fonts) = receiver.try_recv()?;
        let file_dialog = rfd::FileDialog::new().set_parent(creation);
        app.attach(fonts.join().unwrap_or_default(), file_dialog);
        app.await_first_document();
        is_up.store(true, Ordering::Relaxed);
        Ok(Box::new(app) as Box<dyn eframe::App>)
    };
    eframe::run_native_ext("Fragment Studio", options, Some(ctx), Box::new(create))
}

fn explain(error: &eframe::Error) -> String {
    let missing = match error {
        eframe::Error::Wgpu(_) if cfg!(windows) => {
            "No graphics driver for Direct3D 12, Vulkan or OpenGL was found."
        }
        eframe::Error::Wgpu(_) => {
            "No graphics driver was found. Install Vulkan (libvulkan1 and mesa-vulkan-drivers) \
             or OpenGL (libegl1)."
        }
        _ if cfg!(windows) => "",
        _ => {
            "The display in DISPLAY or WAYLAND_DISPLAY must be running, with libX11, \
             libXcursor, libXi and libxkbcommon-x11, or libwayland-client, installed."
        }
    };
    format!("The window cannot open. {missing}\n{error}")
}

/// On Windows there is no console to read it in.
fn fail(message: &str) -> ExitCode {
    eprintln!("fragment-studio: {message}");
    if cfg!(windows) {
        rfd::MessageDialog::new()
            .set_level(rfd::MessageLevel::Error)
            .set_title("Fragment Studio")
            .set_description(message)
            .show();
    }
    ExitCode::FAILURE
}
