# Minimal Debian systems in a folder, for scripts/debian13 and scripts/prove-install. Needs common.sh, and root.
# Text in single quotes is for another program to expand.
# shellcheck shell=bash disable=SC2016

# Prints the address from which apt gets Debian here. One mirror serves every release.
debian_mirror() {
  local mirror
  mirror=$(apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' | sed -n 1p)
  if [[ $mirror == mirror+file:* ]]; then
    # Debian's cloud images name a file that lists mirrors.
    mirror=${mirror#mirror+file:}
    mirror=$(awk '/^[a-z]/ { print $1; exit }' "${mirror%/}")
  fi
  echo "$mirror"
}

# Usage: make_system FOLDER CODENAME [PACKAGE...]
# Makes the system unless it is there. It starts no service, and has a user "singer" who may use sudo.
make_system() {
  local finished=$1 system=$1.unfinished codename=$2 mirror include
  [ ! -d "$finished" ] || return 0
  printf -v include ',%s' git sudo "${@:3}"

  [ -n "$(debian_mirror)" ] || apt-get -q update || true
  mirror=$(debian_mirror)
  [ -n "$mirror" ] || fail "apt has no source of Debian here"
  echo "Making a Debian $codename system in $finished"
  rm -rf --one-file-system "$system"
  mkdir -p "$system/etc/dpkg/dpkg.cfg.d"
  echo force-unsafe-io > "$system/etc/dpkg/dpkg.cfg.d/no-sync"
  quietly unshare --mount debootstrap --variant=minbase --include="${include#,}" "$codename" "$system" "$mirror"
  chroot "$system" useradd --create-home singer
  echo 'singer ALL=(ALL) NOPASSWD: ALL' > "$system/etc/sudoers.d/singer"
  printf '#!/bin/sh\nexit 101\n' | install /dev/stdin "$system/usr/sbin/policy-rc.d"
  mv "$system" "$finished"
}

# Usage: enter_system FOLDER USER [--read|--write OUTSIDE INSIDE]... COMMAND...
# Runs COMMAND in the user's home, with those folders mounted, and with no variable of ours but PITCHWELL_JOBS.
# Mounts and processes end with it, and /mnt starts empty.
enter_system() {
  cp --dereference --remove-destination /etc/hosts /etc/resolv.conf "$1/etc"
  unshare --mount --pid --fork --kill-child bash -euc '
    system=$1 user=$2
    shift 2
    mount -t proc proc "$system/proc"
    mount --rbind /dev "$system/dev"
    mount -t tmpfs tmpfs "$system/mnt"
    while [[ $1 == --read || $1 == --write ]]; do
      if [ "$1" = --read ]; then access=ro; else access=rw; fi
      mkdir -p "$system$3"
      mount --bind -o "$access" "$2" "$system$3"
      shift 3
    done
    home=$(chroot "$system" getent passwd "$user" | cut -d: -f6)
    path=/usr/local/bin:/usr/bin:/bin
    [ "$user" != root ] || path+=:/usr/sbin:/sbin
    chroot --userspec "$user" "$system" env -i -C "$home" HOME="$home" LANG=C.UTF-8 TERM="${TERM:-dumb}" \
      PATH="$path" ${PITCHWELL_JOBS:+"PITCHWELL_JOBS=$PITCHWELL_JOBS"} "$@"
    # This shell stays as process 1, which reaps orphans and on which most signals have no effect.
    exit' - "$@"
}
