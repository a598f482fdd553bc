#!/usr/bin/env bash
# Installs the lock file's npm packages, unless that has been done: those that build the page, or with `all` the
# linters and the browser's driver too.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

kind=${1:-page}
for stamp in node_modules/.installed-{all,"$kind"}.json; do
  if cmp -s package-lock.json "$stamp"; then exit 0; fi
done
choice=--omit=dev
[[ $kind == page ]] || choice=--include=dev
npm ci "$choice" --no-audit --no-fund --loglevel=error
cp package-lock.json "$stamp"
