#!/bin/sh
# Installs Bot Arcade from its unpacked archive: install.sh [PREFIX], by default ~/.local.
set -eu
here=$(dirname "$0")
mkdir -p "${1:-$HOME/.local}"
prefix=$(cd "${1:-$HOME/.local}" && pwd)
cp -Rf "$here/bin" "$here/share" "$prefix/"
# A desktop's PATH may lack the prefix, so the launcher gets the whole path.
for launcher in "$here"/share/applications/*.desktop; do
	{
		grep -v '^Exec=' "$launcher"
		printf 'Exec="%s/bin/botarcade" %%F\n' "$prefix"
	} >"$prefix/share/applications/$(basename "$launcher")"
done
# These two make a double-click on a replay or a world open the app.
if command -v update-mime-database >/dev/null && command -v update-desktop-database >/dev/null; then
	update-mime-database "$prefix/share/mime"
	update-desktop-database "$prefix/share/applications"
else
	echo "To open replays by a double-click, install shared-mime-info and desktop-file-utils, and run this again."
fi
echo "Installed in $prefix. Bot Arcade is in your applications menu."
