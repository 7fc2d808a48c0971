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
echo "Installed in $prefix. Bot Arcade is in your applications menu."
