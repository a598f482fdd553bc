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

send() {
  local receivers receiver name number=0 channel
  read -ra receivers <<<"${RECEIVERS:?name the receivers}"
  trap 'jobs -p | xargs -r kill' EXIT
  for receiver in "${receivers[@]}"; do
    split_address "$receiver"
    name=relay-$((++number))
    zita-j2n --jname "$name" --chan "$CHANNELS" --24bit "${place[@]}" &
    for ((channel = 1; channel <= CHANNELS; ++channel)); do
      [[ -n ${SOURCE:-} ]] || break
      until jack_connect "$SOURCE$((${FIRST_PORT:-1} + channel - 1))" "$name:in_$channel" 2>/dev/null; do
        kill -0 $! || exit 1
        sleep 0.5
      done
    done
    echo "Sending $CHANNELS channels to $receiver"
  done
  wait -n
  exit 1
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
