# shellcheck shell=sh
# Finds out which Debian packages are missing, and installs them. It asks for
# what a package provides, not for the package, so other systems are served too.

needed=
wanted=

say() { printf '%s: %s\n' "${0##*/}" "$*" >&2; }

has() { command -v "${1%% *}" >/dev/null 2>&1; }

# shellcheck disable=SC2086 # these variables hold several words
has_header() { echo "#include <$1>" | ${CC:-cc} ${CPPFLAGS:-} -E - >/dev/null; }

# shellcheck disable=SC2086
has_library() {
  echo 'int main(void) { return 0; }' | ${CC:-cc} ${LDFLAGS:-} -x c - -l"$1" -o /dev/null
}

# need PACKAGE PROBE...: nothing works without PACKAGE, which is there if PROBE succeeds.
need() {
  package=$1
  shift
  "$@" 2>/dev/null || needed="$needed $package"
}

# want PACKAGE PROBE...: some features do not work without it.
want() {
  package=$1
  shift
  "$@" 2>/dev/null || wanted="$wanted $package"
}

as_root() {
  if [ "$(id -u)" -eq 0 ]; then "$@"; else sudo "$@"; fi
}

can_install() { has apt-get && { [ "$(id -u)" -eq 0 ] || has sudo; }; }

# Shows apt's output only if it fails.
apt_get() {
  apt_output=$(as_root env DEBIAN_FRONTEND=noninteractive apt-get -q -y \
    -o DPkg::Lock::Timeout=120 "$@" 2>&1) && return
  printf '%s\n' "$apt_output" | tail -n 10 >&2
  return 1
}

apt_install() { [ $# -eq 0 ] || apt_get install --no-install-recommends "$@"; }

# One wanted package that this system lacks must not keep out the others.
# shellcheck disable=SC2086 # lists of packages
install_with_apt() {
  say "installing$needed$wanted"
  apt_get update || say "going on with the package lists as they are"
  if apt_install $needed $wanted; then
    needed=
    wanted=
  elif apt_install $needed; then
    needed=
    left=
    for package in $wanted; do
      apt_install "$package" || left="$left $package"
    done
    wanted=$left
  fi
}

# Exits with status 2 if something that is needed stays missing.
install_missing() {
  [ -n "$needed$wanted" ] || return 0
  if can_install; then install_with_apt; fi
  if [ -n "$needed" ]; then
    say "please install these packages, and try again (the names are Debian's):$needed$wanted"
    exit 2
  fi
  [ -z "$wanted" ] || say "going on without these packages (the names are Debian's):$wanted"
}
