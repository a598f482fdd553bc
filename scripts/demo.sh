#!/usr/bin/env bash
# Plays a moving scene through the daemon and shows its directions, on a JACK server and a port of its own.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

usage() {
  cat <<'TEXT'
Usage: ./run demo [--seconds N] [--device NAME]

  --seconds N     Stop after N seconds, and not only on Ctrl-C
  --device NAME   The ALSA device to play on, such as hw:1, or none (the first sound card, if it is free)
TEXT
}

die() {
  echo "demo: $1" >&2
  exit "${2:-1}"
}

length=() device=
while (($# > 0)); do
  case $1 in
    --seconds=* | --device=*) set -- "${1%%=*}" "${1#*=}" "${@:2}" ;;
    --seconds)
      [[ ${2:-} =~ ^[0-9]+(\.[0-9]+)?$ && $2 =~ [1-9] ]] || die "--seconds needs a number above 0" 2
      length=(--seconds "$2")
      shift 2
      ;;
    --device)
      device=${2:-}
      [[ -n $device ]] || die "--device needs a name, or none" 2
      shift 2
      ;;
    -h | --help) usage && exit ;;
    *) die "unknown option '$1'; see ./run demo --help" 2 ;;
  esac
done

# SECTORD_BIN_DIR names programs that are already built.
[[ -n ${SECTORD_BIN_DIR:-} ]] || scripts/build.sh sectord sectorctl sectortool >&2
bin=${SECTORD_BIN_DIR:-$PWD/build/bin}

# JACK has room for eight server names, and frees that of a killed server only when it is used again.
claim_name() {
  for name in sectord-demo-{1..3}; do
    exec 9>>"/dev/shm/$name-$UID.lock"
    if flock --nonblock 9; then return; fi
  done
  die "three demos are running already"
}

# Each program gets its own session, so that Ctrl-C reaches only this script, which ends them in order.
# They also end if this script is killed.
children=()
start() {
  setsid setpriv --pdeathsig TERM "$@" &
  children=("$!" "${children[@]}")
}

is_running() { kill -0 "$1" 2>/dev/null; }

stop_children() {
  local child tries
  for child in "${children[@]}"; do
    kill "$child" 2>/dev/null || true
    for ((tries = 0; tries < 200; tries++)); do
      is_running "$child" || break
      sleep 0.05
    done
    if is_running "$child"; then kill -KILL "$child"; fi
    wait "$child" 2>/dev/null || true
  done
  children=()
}

# Waits for a command to succeed, for as long as the newest program runs, and at most a minute.
await() {
  local deadline=$((SECONDS + 60))
  until "$@" &>/dev/null; do
    is_running "${children[0]}" && ((SECONDS < deadline)) || return 1
    sleep 0.1
  done
}

# So that JACK's own programs neither lock its database nor hang on it; see io/jack/no_metadata.cpp.
apart=(env "LD_PRELOAD=$bin/no_jack_metadata.so")

jack_answers() { [[ $("${apart[@]}" jack_wait --check --name "$name-check" 2>/dev/null) == running ]]; }

start_jack() {
  start "${apart[@]}" jackd --name "$name" --no-realtime --timeout 2000 -d "$@" --rate 48000 --period 1024 \
    &>"$work/jackd.log"
  await jack_answers
}

die_with_log() {
  tail -n 20 "$work/$1.log" >&2
  die "$1 $2"
}

claim_name
work=$(mktemp -d)
trap 'trap "" INT TERM HUP; stop_children; rm -rf "$work"' EXIT
trap 'exit 0' INT TERM HUP
# Without a reservation, jackd fails on a busy card and does not ask its owner to give it up.
export JACK_DEFAULT_SERVER=$name JACK_NO_AUDIO_RESERVATION=1 JACK_NO_START_SERVER=1

if [[ -z $device ]]; then
  device=none
  cards=(/dev/snd/pcmC*D*p)
  if [[ ${cards[0]} =~ pcmC([0-9]+)D([0-9]+)p ]]; then device=hw:${BASH_REMATCH[1]},${BASH_REMATCH[2]}; fi
fi
if [[ $device != none ]] && start_jack alsa --playback "$device"; then
  output="22.2, for headphones on $device"
  settings=(--set layout=22.2 --set monitor.enabled=true --set 'jack.monitor_outputs=system:playback_{1..2}')
else
  [[ $device == none ]] || echo "demo: $device is busy or missing; going on without sound" >&2
  stop_children
  start_jack dummy || die_with_log jackd "did not start"
  output="22.2 on JACK's dummy driver, without sound"
  settings=(--set layout=22.2)
fi

# JACK names a client's socket without regard to its server, and just as it names a server's. So each
# client has a name that is the demo's own, and not the server's.
start "$bin/sectord" --listen 127.0.0.1:0 --http 127.0.0.1:0 --state-dir "$work/state" \
  --set "jack.client_name=$name-daemon" "${settings[@]}" &>"$work/sectord.log"
daemon=$!
await grep -q 'Listening on ' "$work/sectord.log" || die_with_log sectord "did not start"
address=$(sed -n 's/.*Listening on \([0-9.:]*\).*/\1/p' "$work/sectord.log")

page=$(sed -n 's/.*The tablet page is at //p' "$work/sectord.log")

cat <<TEXT
A voice circles an em32 to the left, once in 12 s, in a room with a plucked string behind on the right.
The output is $output. Ctrl-C stops. See and control it in a browser at
  $page
or, in another terminal, try:
  $bin/sectorctl --server $address set sector_order=1

TEXT

start "$bin/sectortool" play --name "$name-scene" --connect "$name-daemon" --wait-s 60 "${length[@]}" \
  --decay-s 0.3 --source voice@0,turn_deg_per_s=30,distance_m=0.7 \
  --source plucks@-135,30,gain_db=-12 &>"$work/sectortool.log"
player=$!
start "$bin/sectorctl" --server "$address" watch
viewer=$!

while is_running "$player" && is_running "$viewer"; do sleep 0.1; done
is_running "$daemon" || die_with_log sectord "stopped"
if is_running "$player"; then
  wait "$viewer" || (($? == 128 + $(kill -l PIPE))) || die "sectorctl stopped"
else
  wait "$player" || die_with_log sectortool "stopped"
fi
