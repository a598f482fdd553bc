#!/usr/bin/env bash
# Runs every check on the given files and folders, or on the whole project, and fails if any finds something.
set -euo pipefail
paths=()
for path in "$@"; do paths+=("$(realpath -e "$path")"); done
cd -P "$(dirname "${BASH_SOURCE[0]}")/.."

sources=() scripts=() protos=() pythons=() pages=()
while IFS= read -r -d '' file; do
  case $file in
    *.cpp | *.hpp | *.h) sources+=("$file") ;;
    *.sh | */debian/p* | ./run | */.ci/run | "$PWD/run") scripts+=("$file") ;;
    *.proto) protos+=("$file") ;;
    *.py) pythons+=("$file") ;;
    *.ts | *.tsx | *.mjs | *.css) pages+=("$file") ;;
  esac
done < <(find "${paths[@]:-.}" -type d \( -name .git -o -name node_modules -o -name generated -o -name 'build*' \) -prune \
  -o -type f -print0)

failed=()
check() {
  local name=$1
  shift
  echo "== $name"
  "$@" || failed+=("$name")
}

((${#scripts[@]} == 0)) || check ShellCheck shellcheck --external-sources "${scripts[@]}"
if ((${#protos[@]} > 0)); then
  check "buf lint" node_modules/.bin/buf lint proto
  check "buf breaking" node_modules/.bin/buf breaking proto --against proto/released.binpb
fi
if ((${#pythons[@]} > 0)); then
  check flake8 flake8 --max-line-length 110 --extend-ignore E203 "${pythons[@]}"
  check mypy mypy --strict --cache-dir .cache/mypy "${pythons[@]}"
fi
if ((${#pages[@]} > 0)); then
  node clients/tablet/build.mjs
  check tsc node_modules/.bin/tsc --project clients/tablet
  check ESLint node_modules/.bin/eslint --max-warnings 0 .
  check Prettier node_modules/.bin/prettier --check --log-level warn "${pages[@]}"
fi
if ((${#sources[@]} > 0)); then
  check "the rows of core/" python3 scripts/layers.py core
  check clang-format clang-format --dry-run --Werror "${sources[@]}"
  if (($# == 0)); then
    check "compiler warnings" env SECTORD_WERROR=ON scripts/build.sh
  elif [[ ! -e build/build.ninja ]]; then
    scripts/build.sh build.ninja
  fi
  check clang-tidy python3 scripts/tidy.py "${sources[@]}"
fi

if ((${#failed[@]} > 0)); then
  printf 'Failed: %s\n' "${failed[@]}" >&2
  exit 1
fi
echo "Lint found nothing."
