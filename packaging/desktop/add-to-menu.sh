#!/bin/sh
# Puts Windwright into this user's menu of applications. With --remove, takes it out again.
# It starts the studio beside this script, or else the one on the PATH.
set -eu
here=$(CDPATH='' cd -- "$(dirname -- "$0")" && pwd)
data=${XDG_DATA_HOME:-$HOME/.local/share}
entry=$data/applications/windwright.desktop
icon=$data/icons/hicolor/scalable/apps/windwright.svg

case ${1:-} in
  '') ;;
  --remove) rm -f -- "$entry" "$icon"; echo "Windwright is no longer in the menu."; exit ;;
  *) echo "Usage: $0 [--remove]" >&2; exit 2 ;;
esac

program=$here/windwright-studio
if [ ! -f "$program" ]; then
  program=$(command -v windwright-studio) || {
    echo "windwright-studio is neither beside this script nor on the PATH." >&2
    exit 1
  }
fi
logo=$here/windwright.svg
[ -f "$logo" ] || logo=$here/../../resources/icons/ui/windwright.svg

# A desktop entry escapes twice: once for the argument, and once more for every backslash.
quoted=$(printf '%s' "$program" | sed -e 's/[\\"`$]/\\&/g' -e 's/\\/\\\\/g' -e 's/%/%%/g')
mkdir -p -- "$(dirname -- "$entry")" "$(dirname -- "$icon")"
cat -- "$logo" >"$icon"
{
  grep -v '^Exec=' "$here/windwright.desktop"
  printf 'Exec="%s" %%f\n' "$quoted"
} >"$entry"
echo "Windwright is in the menu. Run this again if you move $program."
