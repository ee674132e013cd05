# Shared by the scripts here, which source it.
# shellcheck shell=bash

root=$(dirname "$(dirname "$(realpath "${BASH_SOURCE[0]}")")")
build=$(realpath -m "${PITCHWELL_BUILD:-$root/build}")

fail() {
  echo "$(basename "$0"): $*" >&2
  exit 1
}

# Given the script's arguments, prints the comment at its top and ends if the first asks for help.
offer_help() {
  if [[ ${1-} == -h || ${1-} == --help ]]; then
    sed -n '2,/^[^#]/s/^# \?//p' "$0"
    exit
  fi
}

as_root() {
  if [ "$(id -u)" -eq 0 ]; then
    "$@"
  elif command -v sudo > /dev/null; then
    sudo "$@"
  else
    fail "there is no sudo here, so run this as root and try again: $*"
  fi
}

has_apt() {
  command -v apt-get > /dev/null && command -v dpkg-query > /dev/null
}

# Runs a command, and shows what it printed only if it fails.
quietly() {
  local output
  output=$("$@" 2>&1) || {
    echo "$output" >&2
    return 1
  }
}

# Sets up or updates $build with these Meson options. A part that cannot be built is an error. Without apt it is
# left out instead, and scripts/packages has named what it lacks.
configure() {
  local again=() parts=enabled
  has_apt || parts=auto
  [ ! -f "$build/meson-private/coredata.dat" ] || again=(--reconfigure)
  quietly meson setup "${again[@]}" -Dauto_features=$parts "$@" "$build" "$root"
}

# As configure, for a build that is quick to make: little optimisation, and scripts/precompiled.h before every
# file. $1 is more compiler flags, as the items of a Meson list. The header is compiled as the build would
# compile each source in $2, and GCC picks the variant that fits a file. Meson's options follow.
configure_precompiled() {
  local flags=$1 sources=$2 header=$build/precompiled.h source command
  shift 2
  mkdir -p "$header.gch"
  # Meson's trial compilations go faster without it.
  [ -f "$header" ] || : > "$header"
  # One set of flags for all targets, so that one header fits them.
  CXX=g++ configure "$@" -Doptimization=g "-Dcpp_args=['-fPIC', '-pthread', '-w', '-include', '${header//\'/\\\'}', $flags]"
  ! cmp -s "$root/scripts/precompiled.h" "$header" || return 0
  cp "$root/scripts/precompiled.h" "$header"
  for source in $sources; do
    command=$(python3 -c 'import json, shlex, sys
words = shlex.split(next(e["command"] for e in json.load(sys.stdin) if e["file"].endswith(sys.argv[1])))
print(shlex.join(words[:words.index("-include")] + words[words.index("-include") + 2:words.index("-MD")]))' \
      "$source" < "$build/compile_commands.json")
    (cd "$build" && sh -c "$command -x c++-header precompiled.h -o \"\$0\"" "$header.gch/$(basename "$source" .cpp)")
  done
}

compile() {
  ninja -C "$build" -j "${PITCHWELL_JOBS:-$(nproc)}" "$@"
}

# Runs `meson test` with these arguments, and reports. Meson's own totals count programs, so they are left out.
run_tests() {
  local log=$build/meson-logs/testlog.json status=0
  rm -f "$log"
  meson test -C "$build" --no-rebuild --num-processes "${PITCHWELL_JOBS:-$(nproc)}" "$@" |
    sed -u '/^Summary of Failures:\|^Ok: /,$d' || status=$?
  python3 "$root/scripts/report_tests.py" "$log" && return $status
}
