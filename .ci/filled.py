"""filled.py SOURCE INSTALLED APP_DIR FRAGMENT_DIR: the folder INSTALLED is SOURCE, filled in."""

import json
import re
import sys
from pathlib import Path

source, installed = map(Path, sys.argv[1:3])
folders = {"${app.dir}": sys.argv[3].rstrip("\\"), "${fragment.dir}": sys.argv[4]}


def listing(folder):
    return sorted(path.relative_to(folder) for path in folder.rglob("*"))


def filled(text):
    return re.sub(r"\$\{\w+\.dir\}", lambda found: json.dumps(folders[found[0]])[1:-1], text)


assert listing(installed) == listing(source), f"it holds {listing(installed)}"
for path in listing(source):
    if (source / path).is_dir():
        continue
    wanted, found = (source / path).read_bytes(), (installed / path).read_bytes()
    if b".dir}" in wanted:
        assert json.loads(found.decode()) == json.loads(filled(wanted.decode())), found
        assert set(found.decode()) - set(wanted.decode()) <= set(map(chr, range(128))), found
    else:
        assert found == wanted, f"{path} differs"
