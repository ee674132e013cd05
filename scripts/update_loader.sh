#!/bin/bash
# Usage: update_loader.sh LIBRARY_FOLDER
#
# A step of `meson install`: tells the dynamic loader of a library that went into a system folder.
set -euo pipefail

if [ -z "${DESTDIR-}" ] && [ "$(id -u)" -eq 0 ] && [[ $1 == /usr/* ]]; then
  PATH=$PATH:/sbin ldconfig
fi
