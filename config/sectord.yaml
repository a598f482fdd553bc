# sectord --config config/sectord.yaml
# The values shown are the defaults, and any key can be left out. docs/settings.md has the details.

# These also change while it plays: sectorctl set KEY=VALUE

input: em32              # or em64, zm1, an array file; ambix, n3d, fuma
# input_order: 4         # of Ambisonics, 1 to 7
encoder: tikhonov        # or zotter, measured; see docs/microphones.md
# responses_file: em32.sofa     # for the measured encoder
# capsule_trims_db: [0.4, -0.2] # from `sectortool calibrate`
# excluded_capsules: [7]
mounting: {position: upright, yaw_deg: 0, pitch_deg: 0, roll_deg: 0}   # or upside_down, end_fire
layout: 22.2             # a name from `sectorctl layouts`, or a layout file, relative to this file
mode: parametric         # or linear
profile: studio          # or live, for the least delay
noise_boost_db: 20       # 0 to 40; more is sharper in the bass, and noisier
# sector_order: 4        # the input's order, down to 1 (first-order DirAC)
# sector_orders:         # in place of sector_order, by frequency
#   - {from_hz: 0, to_hz: 800, order: 1}
sector_pattern: max_re   # or cardioid, max_di
direct_diffuse_balance: 0   # 1 is only direct sound, -1 only diffuse
parametric_blend: 1      # 0 is linear
source_separation: 1     # 0 is the sector method alone
averaging_ms: 20         # 5 to 500
decorrelation: 1         # 0 to 1
decoder: allrad          # of the linear mode; or mode_matching
decoder_weighting: dual_band   # or basic, max_re, in_phase
# direction_gains:
#   - {azimuth_deg: 180, elevation_deg: 0, width_deg: 90, gain_db: -12}
# spots:                 # inputs spot_N; see docs/spots_and_beams.md
#   - {name: Soloist, azimuth_deg: 20, gain_db: -12, delay_ms: 14, high_pass_hz: 80}
# beams:                 # outputs beam_N
#   - {name: Captions, follow: talker}
spots_in_ambix: false
ambix_output: false      # ports with the encoded AmbiX
sector_output: off       # ports with sector signals: amplitude or energy
gain_db: 0
mute: false
# outputs:               # on top of the layout's own; see docs/output.md
#   - {channel: 5, gain_db: -2, delay_ms: 1.5, invert: false, eq: [{frequency_hz: 120, gain_db: -4, q: 3}]}
align_distances: true
bass_management: {enabled: false, crossover_hz: 80, subwoofer_gain_db: 0}   # 22.2.yaml turns it on
limiter: {enabled: true, ceiling_db: -1, release_ms: 200}
howl_duck: false         # true lowers gain_db when the loudspeakers howl through the microphone
monitor: {enabled: false, gain_db: 0}   # binaural, on the ports monitor_1 and monitor_2
# head_file: head.sofa   # for the monitor and the layout binaural, in place of libmysofa1's KEMAR

# These are read once, at the start.

listen: 127.0.0.1:50051  # gRPC
http: 127.0.0.1:8080     # the tablet page; 0.0.0.0:8080 opens it to the network, with a token
osc: off                 # or HOST:PORT, over UDP; see docs/osc.md
# osc_senders: [192.168.1.20]   # who may send OSC; needed beyond loopback
log_level: info          # or debug, warning, error
load_limit_percent: 80   # of a JACK period; heavier changes are refused. 0 only warns
max_gain_db: 20          # a higher gain_db is refused
# data_dirs: [sofa]      # folders whose files a client may name
jack:
  client_name: sectord
  # inputs: system:capture_{1..32}     # to in_1, in_2, ...
  # outputs: system:playback_{1..24}   # from out_1, out_2, ...
  # ambix_outputs: recorder:in_{1..25}   # from ambix_1, ..., with ambix_output
  # sector_outputs: desk:in_{1..24}      # from sector_1, ..., with sector_output
  # monitor_outputs: system:playback_{25..26}   # from monitor_1 and monitor_2
