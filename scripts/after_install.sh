#!/bin/bash
# Usage: after_install.sh LIBRARY_FOLDER [VARIABLE=FOLDER...]
#
# The last step of `meson install`: tells the loader of the library, and the user of each path to set.
set -euo pipefail

library_folder=$1
shift
if [ -z "${DESTDIR-}" ] && [ "$(id -u)" -eq 0 ] && [[ $library_folder == /usr/* ]]; then
  PATH=$PATH:/sbin ldconfig
fi

if [ $# -eq 0 ]; then
  echo "Pitchwell is installed where hosts look. Restart those that are running."
  exit
fi
echo "Hosts do not look under this prefix. Set these, in ~/.profile for example:"
for setting; do
  name=${setting%%=*}
  # Once it is set, LV2_PATH takes the place of the standard folders.
  rest="\${$name:+:\$$name}"
  [ "$name" != LV2_PATH ] || rest=":\${LV2_PATH:-\$HOME/.lv2:/usr/local/lib/lv2:/usr/lib/lv2}"
  printf '  export %s=%q"%s"\n' "$name" "${setting#*=}" "$rest"
done
