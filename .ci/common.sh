# Sourced by the scripts beside it. They run in a folder of their own, which goes when they end.
set -euo pipefail
export LC_ALL=C.UTF-8
repo=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
cli=$repo/target/debug/fragment-cli
example=$repo/assets/examples/Acme
tools=$repo/target/installer-tools
work=$(mktemp -d)
cleanups=()
trap 'cd /; for cleanup in "${cleanups[@]}"; do eval "$cleanup" || true; done; rm -rf "$work"' EXIT
cd "$work"

fail() {
    echo "FAILED: $*" >&2
    exit 1
}

# refuses TEXT COMMAND…: the command exits with 1 and says TEXT.
refuses() {
    local status=0
    "${@:2}" > "$work/said" 2>&1 || status=$?
    [ $status = 1 ] && grep -qiF -- "$1" "$work/said" || fail "${*:2} exited with $status: $(cat "$work/said")"
}

# Makes the folder `source`: an app whose profile has both placeholders, and a name beyond ASCII.
write_source() {
    mkdir source
    cp "$example/acme.png" source
    cat > source/acme.json <<'JSON'
{"profiles": [{"name": "Café 도구 😀", "commandline": "\"${app.dir}\\a.exe\" -i", "icon": "${fragment.dir}\\acme.png"}]}
JSON
}

eventually() {
    timeout 60 bash -c "until $1; do sleep 0.3; done" || fail "this never held: $1"
}

# Prints the id of a visible window, once there is one. A search fails whenever any window closes under it.
find_window() {
    for _ in $(seq 300); do
        xdotool search --all --onlyvisible --limit 1 "$@" 2> /dev/null && return
        sleep 0.3
    done
    fail "no window matches $*"
}

start_display() {
    Xvfb -displayfd 3 -noreset -screen 0 1440x900x24 3> "$work/display" 2> /dev/null &
    cleanups+=("kill $!")
    until [ -s "$work/display" ]; do sleep 0.1; done
    export DISPLAY=:$(cat "$work/display") XDG_RUNTIME_DIR=$work
    unset WAYLAND_DISPLAY
}

# start_wine [USER]: sets user_root and machine_root to Terminal's two folders in a new Wine prefix.
start_wine() {
    start_display
    export WINEPREFIX=$work/wine WINEDEBUG=-all WINEDLLOVERRIDES="mscoree,mshtml=" WGPU_BACKEND=vulkan USER=${1:-Zoë 한빛}
    cleanups=("wineserver -k; wineserver -w" "${cleanups[@]}")
    mkdir "$WINEPREFIX"
    wine wineboot -i 2> /dev/null
    x86_64-w64-mingw32-gcc -shared "$repo/.ci/bcryptprimitives.c" -ladvapi32 \
        -o "$WINEPREFIX/drive_c/windows/system32/bcryptprimitives.dll"
    # Wine stops its services with the last program, and restarted ones would hold that program's pipes open.
    wine notepad &> /dev/null &
    find_window --name Notepad > /dev/null
    user_root="$WINEPREFIX/drive_c/users/$USER/AppData/Local/Microsoft/Windows Terminal/Fragments"
    machine_root="$WINEPREFIX/drive_c/ProgramData/Microsoft/Windows Terminal/Fragments"
}

# Wine reads Ctrl when it handles the key, which may be a while after the key was sent.
ctrl() { xdotool keydown ctrl sleep 1 key "$1" sleep 2 keyup ctrl; }
export -f ctrl

# unpack NAME@VERSION: an npm package, as $tools/NAME.
unpack() {
    local folder=$tools/${1%@*}
    [ ! -d "$folder" ] || return 0
    mkdir -p "$tools"
    tar xzf "$(npm pack --silent "$1")"
    mv package "$folder"
}

# Inno Setup's compiler. A warning fails too.
iscc() {
    unpack innosetup@6.4.1
    wine "$tools/innosetup/bin/ISCC.exe" "$@" > "$work/said" 2>&1 || fail "$(cat "$work/said")"
    ! grep Warning "$work/said" || fail "Inno Setup warns"
}

# choose_profile PROFILE: sets where that Cargo profile's Windows programs and downloads are, and their names.
choose_profile() {
    profile=$1
    programs=$repo/target/windows/x86_64-pc-windows-gnu/${profile/#dev/debug}
    download=$repo/target/download/$profile
    version=$(sed -n 's/^version = "\(.*\)"/\1/p' "$repo/Cargo.toml")
    release_name=fragment-studio-$version-windows-x64
}

# build_installer FOLDER VERSION EXE: Fragment Studio's own installer, around FOLDER.
build_installer() {
    local flags=("/DPayload=$(winepath -w "$1")" "/DVersion=$2" "/O$(dirname "$3")" "/F$(basename "$3" .exe)")
    [ "$profile" != dev ] || flags+=(/DQuick)
    iscc "${flags[@]}" "$(winepath -w "$repo/.ci/release.iss")"
}
