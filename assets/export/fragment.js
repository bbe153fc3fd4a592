// The script actions of fragment.wxs. Windows Installer runs them with its JScript engine.

var SUCCESS = 1;

// The files to fill in. Their text is here, because a repair finds it filled in on the disk.
var TEMPLATES = [
@@TEMPLATES@@
];

// Deferred actions see no property but the one that has their name.
function prepare() {
    var appDir = findAppDir();
@@if app_dir@@
    if (!appDir) {
        throw new Error("The Windows Terminal fragment needs the app's folder. " +
            "Set the property TerminalFragmentAppDir.");
    }
@@end@@
    Session.Property("TerminalFragmentAppDir") = appDir;
    var folders = Session.Property("@@FOLDER_ID@@") + "|" + appDir;
    var actions = ["Restore", "BackUp", "Fill", "Commit"];
    for (var i = 0; i < actions.length; i++) {
        Session.Property("TerminalFragment." + actions[i]) = folders;
    }
    return SUCCESS;
}

function findAppDir() {
    var names = ["TerminalFragmentAppDir", "INSTALLFOLDER", "INSTALLDIR", "APPLICATIONFOLDER"];
    // In a repair, a folder that was chosen at the install may be back at its default.
    if (Session.Property("Installed")) {
        var isPerMachine = Session.Property("ALLUSERS") === "1";
        names.unshift(isPerMachine ? "TERMINALFRAGMENT_MACHINE_DIR" : "TERMINALFRAGMENT_USER_DIR");
    }
    for (var i = 0; i < names.length; i++) {
        if (Session.Property(names[i])) {
            return Session.Property(names[i]);
        }
    }
    return "";
}

function fill() {
    return forEachTemplate(function (disk, path, text, folders) {
        var filled = text.replace(/\$\{(app|fragment)\.dir\}/g, function (placeholder, name) {
            return escapeFolder(folders[name]);
        });
        var file = disk.CreateTextFile(path, true);
        file.Write(filled);
        file.Close();
    });
}

// Windows Installer undoes only its own writes, so these three undo ours.
function backUp() {
    return forEachTemplate(function (disk, path) {
        if (disk.FileExists(path)) {
            disk.CopyFile(path, path + ".rollback", true);
        }
    });
}

function restore() {
    return forEachTemplate(function (disk, path) {
        if (disk.FileExists(path + ".rollback")) {
            disk.CopyFile(path + ".rollback", path, true);
            disk.DeleteFile(path + ".rollback", true);
        }
    });
}

function commit() {
    return forEachTemplate(function (disk, path) {
        if (disk.FileExists(path + ".rollback")) {
            disk.DeleteFile(path + ".rollback", true);
        }
    });
}

function forEachTemplate(action) {
    var data = Session.Property("CustomActionData").split("|");
    var folders = { fragment: data[0], app: data[1] };
    var disk = new ActiveXObject("Scripting.FileSystemObject");
    for (var i = 0; i < TEMPLATES.length; i++) {
        action(disk, folders.fragment + TEMPLATES[i].name, TEMPLATES[i].lines.join(""), folders);
    }
    return SUCCESS;
}

// The folder as it stands in a JSON string. It is in ASCII, which no code page can garble.
function escapeFolder(folder) {
    return folder.replace(/\\+$/, "").replace(/[^ !#-\[\]-~]/g, function (letter) {
        if (letter === "\\") {
            return "\\\\";
        }
        return "\\u" + ("000" + letter.charCodeAt(0).toString(16)).slice(-4);
    });
}
