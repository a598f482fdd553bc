#!/usr/bin/env bash
# Runs zita-njbridge for sectord-send.service and sectord-receive.service, with the settings in their environment.
set -euo pipefail

# Takes HOST:PORT, or [IPV6]:PORT.
split_address() {
  [[ $1 =~ ^\[?([^][]+)\]?:([0-9]+)$ ]] || {
    echo "sectord-relay: '$1' is not HOST:PORT" >&2
    exit 2
  }
  place=("${BASH_REMATCH[@]:1}" ${INTERFACE:+"$INTERFACE"})
}

# Says once what is missing, and waits for it while the bridge runs.
wire() {
  local from=$1 to=$2 bridge=$3 tries=0
  until jack_connect "$from" "$to" 2>/dev/null; do
    kill -0 "$bridge" 2>/dev/null || return 1
    ((++tries != 6)) || echo "sectord-relay: cannot connect $from to $to yet; check SOURCE, FIRST_PORT and CHANNELS" >&2
    sleep 0.5
  done
}

# It tries again by itself, so that one hall's fault does not stop the others.
send_to() {
  local receiver=$1 name=$2 channel
  trap 'jobs -p | xargs -r kill' EXIT
  trap 'exit' TERM
  while :; do
    zita-j2n --jname "$name" --chan "$CHANNELS" --24bit "${place[@]}" &
    for ((channel = 1; channel <= CHANNELS; ++channel)); do
      [[ -n ${SOURCE:-} ]] || break
      wire "$SOURCE$((${FIRST_PORT:-1} + channel - 1))" "$name:in_$channel" $! || break
    done
    if kill -0 $! 2>/dev/null; then echo "Sending $CHANNELS channels to $receiver"; fi
    wait $! || true
    echo "sectord-relay: the bridge to $receiver has ended, and starts again in 2 s" >&2
    sleep 2
  done
}

send() {
  local receivers receiver number=0
  read -ra receivers <<<"${RECEIVERS:?name the receivers}"
  for receiver in "${receivers[@]}"; do split_address "$receiver"; done
  trap 'jobs -p | xargs -r kill' EXIT
  for receiver in "${receivers[@]}"; do
    split_address "$receiver"
    ((++number))
    send_to "$receiver" "relay-$number" &
  done
  wait
}

: "${CHANNELS:=32}"
case ${1:-} in
  send) send ;;
  receive)
    split_address "${LISTEN:?name the address to listen on}"
    exec zita-n2j --jname relay --chan "1-$CHANNELS" --buff "${BUFFER_MS:-20}" "${place[@]}"
    ;;
  *)
    echo "Usage: sectord-relay send|receive" >&2
    exit 2
    ;;
esac
