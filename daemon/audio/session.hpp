#pragma once

#include <atomic>
#include <memory>

#include "core/engine/engine.hpp"
#include "daemon/audio/change_queue.hpp"
#include "daemon/audio/jack_status.hpp"
#include "daemon/audio/jack_thread.hpp"
#include "daemon/audio/options.hpp"
#include "daemon/audio/tap.hpp"

namespace sectord::audio {

class JackClient;
class PatchMemory;

/// An engine playing in one JACK server, for as long as that server lives. Any thread may call it, and
/// only joining waits for the server without limit.
class Session {
 public:
  /// Joins the server, to learn its sample rate. `memory` passes from session to session. Throws JackError.
  Session(JackThread& jack, const JackOptions& options, const std::shared_ptr<PatchMemory>& memory);
  ~Session();
  Session(const Session&) = delete;
  Session& operator=(const Session&) = delete;

  [[nodiscard]] int sample_rate() const;

  /// Makes the engine. Call it once, before anything below.
  void prepare(const std::shared_ptr<const Plan>& plan, const Levels& levels, std::shared_ptr<Feed> feed);
  /// Makes the ports and connections, however long the server takes. Throws JackError.
  void start(const Plan& plan);
  /// The sound fades in once it is started and audible. It is never audible after the session's end.
  void set_audible(bool audible);
  /// As JackClient's.
  void guard_outputs();
  void set_taps(TapUser user, const Taps& taps);
  /// As Engine's.
  void turn_head(const Turn& head) { engine_->turn_head(head); }

  /// Adds and connects the ports that a plan needs. Throws JackError, and has then added none.
  void add_ports_for(const PlanSummary& needs);
  /// As ChangeQueue's, and tells JACK the new latency.
  void change(std::shared_ptr<const Plan> plan, const Levels& levels, double crossfade_s = 0,
              std::shared_ptr<Feed> feed = nullptr);
  [[nodiscard]] ChangeQueue& changes() { return *changes_; }

  /// Makes the patched, configured and remembered connections whose ports have appeared. Throws JackError.
  void make_connections();
  /// Throws JackError.
  [[nodiscard]] PortListing list_ports();

  /// One thread only.
  [[nodiscard]] bool read_analysis(AnalysisFrame& frame) { return engine_->read_analysis(frame); }
  [[nodiscard]] bool read_meters(MeterFrame& frame);

  /// Of its ports, whoever made them.
  [[nodiscard]] Connections connections() const;
  /// Whether the server has gone, or has changed its rate.
  [[nodiscard]] bool lost() const;
  [[nodiscard]] JackState state() const;
  [[nodiscard]] JackStatus status() const;

 private:
  JackThread& jack_;
  std::shared_ptr<JackClient> client_;
  std::shared_ptr<Engine> engine_;
  std::unique_ptr<ChangeQueue> changes_;
  std::atomic<float> held_limiter_gain_ = 1;
  std::uint64_t held_until_frame_ = 0;
};

}  // namespace sectord::audio
