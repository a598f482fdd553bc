# The settings of sectord.service. After an edit: systemctl reload sectord
# @prefix@/share/sectord/examples/sectord.yaml shows the other keys.

input: em32
layout: 22.2             # a name from `sectorctl layouts`, or a layout file in this folder
bass_management:
  enabled: true
  crossover_hz: 80
  subwoofer_gain_db: 0   # for LFE inputs as sensitive as the mains; -10 if your chain adds 10 dB to them
limiter: {enabled: true, ceiling_db: -1}

# The keys below need: systemctl restart sectord

max_gain_db: 20
http: 127.0.0.1:8080     # 0.0.0.0:8080 opens the tablet page to the network, behind a token
# osc: 0.0.0.0:9000      # OSC over UDP, only from these addresses:
# osc_senders: [192.168.1.20]
# playlist: [Forest, Rain]  # takes to play in a loop from the start, in place of the microphone
# relayed: true          # with sectord-receive.service, and jack.inputs: relay:out_{1..32}
jack:
  client_name: sectord
  # Nothing reaches the loudspeakers until these are set.
  # inputs: system:capture_{1..32}
  # outputs: system:playback_{1..24}
