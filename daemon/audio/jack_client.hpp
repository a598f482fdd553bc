#pragma once

#include <jack/jack.h>

#include <atomic>
#include <chrono>
#include <memory>
#include <mutex>

#include "core/engine/engine.hpp"
#include "core/handover/mailbox.hpp"
#include "daemon/audio/jack_status.hpp"
#include "daemon/audio/load_meter.hpp"
#include "daemon/audio/missed_cycles.hpp"
#include "daemon/audio/options.hpp"
#include "daemon/audio/patch_memory.hpp"
#include "daemon/audio/patchbay.hpp"
#include "daemon/audio/port_bank.hpp"
#include "daemon/audio/relay_gate.hpp"
#include "daemon/audio/tap.hpp"
#include "io/jack/handle.hpp"

namespace sectord::audio {

/// One JACK client and its callbacks. The const functions ask the server nothing and suit any thread. The
/// rest, with the constructor and destructor, belong on the JackThread, and throw JackError.
class JackClient {
 public:
  /// Never starts a server.
  JackClient(const JackOptions& options, std::shared_ptr<PatchMemory> memory);
  ~JackClient();
  JackClient(const JackClient&) = delete;
  JackClient& operator=(const JackClient&) = delete;

  /// Makes sure of the ports that a plan needs. If JACK cannot give them all, none is added.
  void grow(const PlanSummary& needs);
  /// Runs `engine` from the next cycle on, while it is audible.
  void activate(std::shared_ptr<Engine> engine);
  void report_latency(int frames);
  void make_connections();
  [[nodiscard]] PortListing list_ports();

  // These four do not talk to the server.
  /// In place of the user's last ones. From one thread at a time for each user.
  void set_taps(TapUser user, const Taps& taps) { new_taps_[user].post(taps); }
  void set_audible(bool audible) { audible_ = audible; }
  /// Ends the time in which the state is kWaiting.
  void mark_joined() { joined_ = true; }
  /// JACK 2 plays a late client's last period over and over, which this makes silence. Call it often, from
  /// one thread.
  void guard_outputs();

  [[nodiscard]] bool lost() const { return client_.server_lost() || rate_changed_; }
  [[nodiscard]] int sample_rate() const { return sample_rate_; }
  [[nodiscard]] bool has_ports(const PlanSummary& needs) const;
  [[nodiscard]] Connections connections() const;
  [[nodiscard]] JackState state() const;
  [[nodiscard]] JackStatus status() const;

 private:
  using Clock = std::chrono::steady_clock;

  void set_callbacks();
  void process(jack_nframes_t frames);
  void play(const PerBus<std::span<float* const>>& outputs, int frames);
  void pass_latency_on(jack_latency_callback_mode_t mode);

  JackHandle client_;
  int sample_rate_;
  std::shared_ptr<Engine> engine_;
  PortBank inputs_{kInputPrefix, JackPortIsInput};
  PortBank spots_{kSpotPrefix, JackPortIsInput};
  PerBus<PortBank> outputs_{PortBank(kOutputPrefixes[kSpeakerBus], JackPortIsOutput),
                            PortBank(kOutputPrefixes[kAmbixBus], JackPortIsOutput),
                            PortBank(kOutputPrefixes[kSectorBus], JackPortIsOutput),
                            PortBank(kOutputPrefixes[kMonitorBus], JackPortIsOutput),
                            PortBank(kOutputPrefixes[kBeamBus], JackPortIsOutput)};
  std::optional<RelayGate> gate_;
  std::array<Mailbox<Taps>, kTapUserCount> new_taps_;
  std::array<std::span<const std::shared_ptr<Tap>>, kTapUserCount> taps_;
  Patchbay patchbay_;
  std::shared_ptr<PatchMemory> memory_;
  LoadMeter load_;
  MissedCycles missed_cycles_;
  const bool buffers_stay_;
  mutable std::mutex mutex_;  // Guards the next three.
  Connections connections_;
  std::vector<int> unconnected_inputs_, unconnected_outputs_;
  std::atomic<std::uint64_t> cycles_ = 0;
  std::atomic<bool> audible_ = false, joined_ = false, left_behind_ = false, freewheeling_ = false;
  std::atomic<Clock::time_point> last_cycle_ = Clock::now();
  std::atomic<jack_nframes_t> period_frames_;
  std::atomic<jack_nframes_t> latency_frames_ = 0;
  std::atomic<std::uint64_t> xruns_ = 0;
  std::atomic<bool> realtime_ = false;
  std::atomic<bool> rate_changed_ = false;
  std::atomic<bool> closing_ = false;
  std::atomic<bool> processing_ = false;
};

}  // namespace sectord::audio
