#!/usr/bin/env bash
# Builds and runs tests under the sanitizers, in build-thread/ and build-address/. Any finding is a failure.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

kinds=("$@")
((${#kinds[@]} > 0)) || kinds=(thread address)
for kind in "${kinds[@]}"; do
  if [[ $kind != thread && $kind != address ]]; then
    echo "Usage: ./run sanitize [thread|address]..." >&2
    exit 2
  fi
done

# These render long scenes through code that shorter tests also reach, and would take many minutes.
too_slow='^Motion\.|^Rendering\.(PlaneWaves|TheBass|AnyLayout|Tones|ADiffuse)|^Capsules\.Excluding'
too_slow+='|^Health\.(FindsAWhole|AClose|ACardioid|Tones)|^Measures\.SurveyFinds|RoomsInTheEngine'
too_slow+='|^Purity\.The[PS]|^HeldNotes\.(ADeep|AreRendered)|^GainLearning\.(Finds|Learns|Goes)|^Tracking\.(FindsThree|FindsNo|Holds|Keeps)|^Separation\.(Holds|ADeep|Gives)'

export TSAN_OPTIONS=halt_on_error=1
export UBSAN_OPTIONS=print_stacktrace=1
for kind in "${kinds[@]}"; do
  echo "== $kind"
  SECTORD_SANITIZE=$kind scripts/build.sh sanitized_tests
  ctest --test-dir "build-$kind" --output-on-failure --no-tests=error --parallel "$(nproc)" \
    --label-regex gtest --exclude-regex "$too_slow"
done
