#!/usr/bin/env bash
# Runs zita-njbridge for sectord-send.service and sectord-receive.service, with the settings in their environment.
# A bridge is ended with SIGINT, as only then does it leave JACK without an xrun.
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
  trap 'jobs -p | xargs -r kill -INT; wait' EXIT
  trap 'exit' TERM
  while :; do
    env --default-signal=INT zita-j2n --jname "$name" --chan "$CHANNELS" --24bit "${place[@]}" &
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
  trap 'jobs -p | xargs -r kill; wait' EXIT
  for receiver in "${receivers[@]}"; do
    split_address "$receiver"
    ((++number))
    send_to "$receiver" "relay-$number" &
  done
  wait
}

# Reads what `zita-n2j --info` prints and passes its messages on. Returns with `fault` set if the bridge has lost
# its timing, which it would take up to minutes to find again, and with `fault` empty if it has ended.
watch_bridge() {
  local line status has_sender=false frames earlier_frames=0 empty_reports=0
  fault=
  while [[ -z $fault ]]; do
    status=0
    read -r -t 3 line || status=$?
    if ((status > 128)); then
      if $has_sender; then fault="has stopped reporting"; fi
    elif ((status != 0)); then
      return
    elif [[ $line =~ ^[0-9]+\ .*\ (-?[0-9]+)$ ]]; then
      # Four times a second: the fewest frames in the buffer. While the stream is cut, they fall by 11,000 or more
      # each time, and the bridge needs no help.
      frames=${BASH_REMATCH[1]}
      empty_reports=$((frames < 0 && frames > earlier_frames - 4000 ? empty_reports + 1 : 0))
      earlier_frames=$frames
      ((empty_reports < 3)) || fault="gets its packets too late"
    else
      case $line in
        'Waiting for '*' seconds'*) fault="has lost the sender's clock" && continue ;;
        'Waiting for info'*) has_sender=false ;;
        'From '*) has_sender=true ;;
      esac
      printf '%s\n' "$line"
    fi
  done
}

# Its output closes when it is gone, and only then are its name and its port free.
end_bridge() {
  kill -INT "$bridge" 2>/dev/null || return 0
  timeout 2 cat <&3 >/dev/null && return
  kill -KILL "$bridge" 2>/dev/null || true
  cat <&3 >/dev/null
}

receive() {
  split_address "${LISTEN:?name the address to listen on}"
  trap 'end_bridge' EXIT
  while :; do
    exec 3< <(exec stdbuf -oL zita-n2j --info --jname relay --chan "1-$CHANNELS" --buff "${BUFFER_MS:-80}" "${place[@]}")
    bridge=$!
    watch_bridge <&3
    [[ -n $fault ]] || break
    echo "sectord-relay: the bridge $fault, and starts again. If this repeats, look for xruns at both ends, or raise BUFFER_MS" >&2
    end_bridge
  done
  trap - EXIT
  wait "$bridge"
}

command -v zita-n2j >/dev/null || {
  echo "sectord-relay: install the package zita-njbridge" >&2
  exit 2
}
: "${CHANNELS:=32}"
case ${1:-} in
  send) send ;;
  receive) receive ;;
  *)
    echo "Usage: sectord-relay send|receive" >&2
    exit 2
    ;;
esac
