#!/usr/bin/env bash
# Installs the Debian and npm packages that a command of ./run needs and that are missing, and nothing else.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."
command=$1

is_present() {
  case $1 in
    # Node often comes from elsewhere, and Debian's npm conflicts with some of those packages.
    nodejs) command -v node >/dev/null ;;
    npm) command -v npm >/dev/null ;;
    # Installing jackd2 would remove a JACK 1 that the user relies on.
    jackd2) command -v jackd >/dev/null ;;
    libjack-jackd2-dev) [[ -e /usr/include/jack/jack.h ]] ;;
    pkg-config) command -v pkg-config >/dev/null ;;
    *) [[ $(dpkg-query -W -f '${db:Status-Status}\n' "$1" 2>/dev/null) =~ (^|$'\n')installed ]] ;;
  esac
}

install_debian_packages() {
  local package users missing=() as_root=()
  while read -r package users; do
    [[ -z $users || " $users " == *" $command "* ]] || continue
    is_present "$package" || missing+=("$package")
  done < <(grep -Ev '^(#|$)' scripts/packages.txt)
  ((${#missing[@]} > 0)) || return 0

  if ((EUID != 0)); then
    if ! command -v sudo >/dev/null; then
      echo "Packages are missing and there is no sudo. As root, run: apt-get install ${missing[*]}" >&2
      exit 1
    fi
    as_root=(sudo)
  fi
  echo "Installing ${missing[*]}"
  local apt=("${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get -q -o DPkg::Lock::Timeout=300)
  # One unreachable third-party source must not stop the installation.
  "${apt[@]}" update </dev/null || echo "Some package lists could not be updated; going on." >&2
  "${apt[@]}" install -y --no-install-recommends --no-remove "${missing[@]}" </dev/null
  # CMake looks again for what it has had to leave out.
  find . -maxdepth 2 -path './build*/CMakeCache.txt' -exec touch {} +
}

if command -v apt-get >/dev/null; then
  install_debian_packages
else
  echo "There is no apt-get here: install the equivalents of scripts/packages.txt yourself." >&2
fi
case $command in
  test | lint) scripts/install_npm.sh all ;;
  sanitize | fuzz) ;;
  *) scripts/install_npm.sh page ;;
esac
