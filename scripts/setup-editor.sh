#!/usr/bin/env bash
# Installs a real VS Code (code-server) into DIR from npm packages alone, for `npm run test:editor`.
# usage: setup-editor.sh DIR
# Needs Linux, Node 20, npm, python3, make, g++ and ripgrep.
set -euo pipefail

VERSION=4.100.3 # VS Code 1.100.3, made for Node 20

mkdir -p "${1:?usage: setup-editor.sh DIR}"
app=$(cd "$1" && pwd)/code-server-$VERSION

[[ $(node -v) == v20.* ]] || { echo "code-server $VERSION needs Node 20" >&2; exit 1; }
rg=$(command -v rg) || { echo "ripgrep is missing (Debian: apt-get install ripgrep)" >&2; exit 1; }

if [[ ! -e $app/.installed ]]; then
  rm -rf "$app" # whatever an interrupted run left
  mkdir "$app"
  cd "$app"
  # `npm run` points these at our own project.
  unset npm_config_local_prefix npm_package_json
  tarball=$(npm pack --silent "code-server@$VERSION")
  tar xzf "$tarball" --strip-components=1
  rm "$tarball"

  # Three dependency trees, each pinned by its own shrinkwrap file. Install scripts stay off, because some of them
  # download binaries from outside the registry.
  for tree in . lib/vscode lib/vscode/extensions; do
    (cd "$tree" && npm install --omit=dev --ignore-scripts --no-audit --no-fund --loglevel=error)
  done

  # Only the native modules in use: argon2 (loaded at start-up), spdlog (logs) and native-watchdog (extension host).
  export JOBS=max npm_config_build_from_source=true
  npm rebuild argon2
  (cd lib/vscode && npm rebuild @vscode/spdlog native-watchdog)

  ln -s node_modules lib/vscode/node_modules.asar # as the package's own postinstall does

  # --disable-telemetry alone leaves this switch on in the browser's half of the editor.
  sed -i 's/"enableTelemetry": true/"enableTelemetry": false/' lib/vscode/product.json
  touch .installed
fi

# Quick Open runs ripgrep from this place.
mkdir -p "$app/lib/vscode/node_modules/@vscode/ripgrep/bin"
ln -sf "$rg" "$app/lib/vscode/node_modules/@vscode/ripgrep/bin/rg"
