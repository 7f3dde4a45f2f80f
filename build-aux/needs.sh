#!/usr/bin/env bash
# needs.sh GROUP…: installs what these groups lack on Debian and Ubuntu, and elsewhere names it.
set -euo pipefail

# The group, the Debian package, and how to tell that it is there, however it was installed.
table() {
  cat <<'END'
build    build-essential            program cc
build    pkg-config                 program pkg-config
build    meson                      program meson
build    ninja-build                program ninja
build    python3                    program python3
build    gettext                    program msgfmt
build    libglib2.0-dev             library gio-2.0 >= 2.74
build    libgtk-4-dev               library gtk4 >= 4.8
build    libadwaita-1-dev           library libadwaita-1 >= 1.2
build    libxml2-dev                library libxml-2.0
build    libjson-glib-dev           library json-glib-1.0
build    libarchive-dev             library libarchive
build    libcairo2-dev              library cairo
build    libpango1.0-dev            library pangocairo
build    libxml2-utils              program xmllint
build    python3-markdown           debian
run      adwaita-icon-theme         debian
run      librsvg2-common            debian
run      fonts-cantarell            debian
run      fonts-dejavu-core          debian
run      shared-mime-info           program update-mime-database
run      gsettings-desktop-schemas  debian
test     xvfb                       program Xvfb
test     xdotool                    program xdotool
test     xclip                      program xclip
test     openbox                    program openbox
test     xcompmgr                   program xcompmgr
test     dbus                       program dbus-daemon
test     at-spi2-core               debian
test     python3-pyatspi            module pyatspi
test     imagemagick                program import
test     librsvg2-bin               program rsvg-convert
test     poppler-utils              program pdftotext
test     locales                    debian
package  dpkg-dev                   program dpkg-shlibdeps
ci       git                        program git
ci       ccache                     program ccache
ci       clang-format               program clang-format
ci       clang-tidy                 program clang-tidy
ci       shellcheck                 program shellcheck
ci       desktop-file-utils         program desktop-file-validate
ci       appstream                  program appstreamcli
ci       groff-base                 program groff
END
}

has_apt() { command -v apt-get >/dev/null && command -v dpkg-query >/dev/null; }

# is_there PACKAGE KIND WHAT. A "debian" package is data that other desktops bring along, or optional.
is_there() {
  case $2 in
    program) command -v "$3" ;;
    library) pkg-config --exists "$3" ;;
    module) /usr/bin/python3 -c "import importlib.util as u; exit(not u.find_spec('$3'))" ;;
    debian) ! has_apt || [ "$(dpkg-query -W -f '${db:Status-Status}' "$1")" = installed ] ;;
  esac >/dev/null 2>&1
}

find_missing() {
  packages=() descriptions=()
  while read -r group package kind what; do
    if [[ " $* " == *" $group "* ]] && ! is_there "$package" "$kind" "$what"; then
      packages+=("$package")
      descriptions+=("$package${what:+ (the $kind $what)}")
    fi
  done < <(table)
}

find_missing "$@"
if [ ${#packages[@]} -gt 0 ] && has_apt; then
  as_root=(env DEBIAN_FRONTEND=noninteractive)
  [ "$(id -u)" = 0 ] || as_root=(sudo "${as_root[@]}")
  echo "Installing ${packages[*]}" >&2

  # One unreachable source fails the update, though the others may have all that is needed.
  "${as_root[@]}" apt-get update >&2 || true
  "${as_root[@]}" apt-get install -y --no-install-recommends "${packages[@]}" >&2 || true
  find_missing "$@"
fi
if [ ${#packages[@]} -gt 0 ]; then
  echo "These are missing or too old. Install them, and try again (the names are Debian's):" >&2
  printf '  %s\n' "${descriptions[@]}" >&2
  exit 1
fi
