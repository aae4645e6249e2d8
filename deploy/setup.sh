# shellcheck shell=bash
# What the scripts in deploy/ share: installing packages, and building.
# Everything here talks on standard error, so that a command's own output stays clean.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)

# The packages of one group in deploy/packages.txt.
packages_of() {
  awk -v group="$1" '$1 == group { print $2 }' "$root/deploy/packages.txt"
}

# first_that TEST A|B|...: prints the first of these packages that passes the test, or fails.
first_that() {
  local name
  for name in ${2//|/ }; do
    if "$1" "$name"; then echo "$name" && return; fi
  done
  return 1
}

is_installed() { [[ $(dpkg-query -W -f '${db:Status-Status}' "$1" 2>/dev/null) == installed ]]; }
is_available() { [[ -n $(apt-cache show "$1" 2>/dev/null) ]]; }

# The names by which this system's apt knows the given packages.
names_here() {
  local package
  for package in "$@"; do first_that is_available "$package" || echo "${package%%|*}"; done
}

# Installs the missing packages of the given groups.
install_packages() {
  local group package wanted=() missing=() as_root=()
  for group in "$@"; do
    mapfile -t -O "${#wanted[@]}" wanted < <(packages_of "$group")
  done
  if ! command -v apt-get >/dev/null || ! command -v dpkg-query >/dev/null; then
    if [[ ! -e $root/build/build.ninja ]]; then
      echo "This is not Debian or Ubuntu. qclift needs what these Debian packages hold: ${wanted[*]}" >&2
    fi
    return
  fi
  for package in "${wanted[@]}"; do
    first_that is_installed "$package" >/dev/null || missing+=("$package")
  done
  ((${#missing[@]} > 0)) || return 0

  if ((EUID != 0)); then
    if ! command -v sudo >/dev/null; then
      mapfile -t missing < <(names_here "${missing[@]}")
      echo "Packages are missing, and there is no sudo. As root, run: apt-get install ${missing[*]}" >&2
      exit 3
    fi
    as_root=(sudo)
  fi
  echo "Installing with ${as_root[*]:+sudo }apt-get: ${missing[*]}" >&2
  "${as_root[@]}" apt-get update -qq >&2 </dev/null
  mapfile -t missing < <(names_here "${missing[@]}")
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -qq --yes --no-install-recommends "${missing[@]}" >&2 </dev/null
}

# build TARGET [CMAKE OPTION]...: configures if options are given or it never has been, then builds.
build() (
  local target=$1 preset=release
  shift
  cd "$root" || exit
  [[ ${CI:-} != true ]] || preset=ci
  mkdir -p build
  # Two commands started together must not build at once.
  exec 9>build/lock
  flock 9
  if [[ ! -e build/build.ninja ]] || (($# > 0)); then
    cmake --preset "$preset" --log-level=WARNING -DQCLIFT_TESTS=OFF "$@" >&2
  fi
  NINJA_STATUS='[%f/%t] ' ninja -C build -j "$(nproc)" "$target" |
    sed -u '/^ninja: Entering\|^ninja: no work\|Re-checking globbed/d' >&2
)
