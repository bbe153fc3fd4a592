#![windows_subsystem = "windows"]

#[cfg(not(panic = "unwind"))]
compile_error!(
    "Build with panic = \"unwind\". Without it a failed job ends the program, and a crash shows \
     no message and loses the last edits."
);

/// egui allocates for every control in every frame, which this does faster than the system.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    fragment_studio::ui::main()
}
