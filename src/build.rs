//! Gives the Windows programs their icon and version information.

fn main() {
    println!("cargo::rerun-if-changed=assets/icon.ico");
    if std::env::var("CARGO_CFG_TARGET_OS").is_ok_and(|os| os == "windows") {
        let mut resource = winresource::WindowsResource::new();
        resource
            .set_icon("assets/icon.ico")
            .set("ProductName", "Fragment Studio")
            .set("FileDescription", "Fragment Studio");
        // The programs work without them, so a missing resource compiler must not stop the build.
        if let Err(error) = resource.compile() {
            println!("cargo::warning=The programs get no icon or version information: {error}");
        }
    }
}
