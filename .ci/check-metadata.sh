#!/usr/bin/env bash
# check-metadata.sh BUILD: validates what a desktop and its package tools will read.
set -euo pipefail
build=$1 id=org.slackline.Slackline
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# These tools succeed even when they complain.
silently() {
  "$@" >"$scratch/complaints" 2>&1 || echo "$1 failed" >>"$scratch/complaints"
  cat "$scratch/complaints"
  [ ! -s "$scratch/complaints" ]
}

desktop-file-validate "$build/data/$id.desktop"
appstreamcli validate --no-net --explain "$build/data/$id.metainfo.xml"
find data src -name '*.gschema.xml' -execdir glib-compile-schemas --strict --dry-run . ';' 2>&1 | silently cat
find po -name '*.po' -print0 | xargs -0 -r -n 1 msgfmt --check --output-file=/dev/null
silently groff -man -ww -z data/man/*.1 "$build/data/man/slackline-cli.1"
for icon in data/icons/*.svg; do
  rsvg-convert --output="$scratch/icon.png" "$icon"
done

install -D "data/$id.mime.xml" "$scratch/mime/packages/$id.xml"
XDG_DATA_HOME=$scratch silently update-mime-database "$scratch/mime"
for file in tests/formats/format-1.xml:application/x-slackline+xml "data/$id.mime.xml:application/xml"; do
  XDG_DATA_HOME=$scratch gio info --attributes=standard::content-type "${file%:*}" | grep -F ": ${file#*:}"
done

# Flatpak exports the type without its magic.
sed '/<magic/,/<\/magic>/d' "data/$id.mime.xml" >"$scratch/mime/packages/$id.xml"
XDG_DATA_HOME=$scratch silently update-mime-database "$scratch/mime"
cp tests/formats/format-1.xml "$scratch/saved.slackline.xml"
XDG_DATA_HOME=$scratch gio info --attributes=standard::content-type "$scratch/saved.slackline.xml" |
  grep -F ": application/x-slackline+xml"

# No runtime is needed for this much. The Flatpak itself is not built.
python3 - "flatpak/$id.json" <<'END'
import json, sys
permissions = set(json.load(open(sys.argv[1]))["finish-args"])
assert permissions <= {"--socket=wayland", "--socket=fallback-x11", "--share=ipc", "--device=dri"}, permissions
END
if command -v flatpak-builder >/dev/null; then
  G_DEBUG=fatal-warnings flatpak-builder --show-manifest "flatpak/$id.json" >/dev/null
fi
