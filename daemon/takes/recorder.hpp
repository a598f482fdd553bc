#pragma once

#include <list>

#include "daemon/control/controller.hpp"
#include "daemon/takes/library.hpp"
#include "daemon/takes/track.hpp"
#include "sectord/v1/takes.pb.h"

namespace sectord::takes {

/// Records the ports, on a thread of its own. Any thread may call it, and only starting and stopping wait for
/// the disk.
class Recorder {
 public:
  Recorder(control::Controller& controller, Library& library, double pre_record_s);
  ~Recorder();
  Recorder(const Recorder&) = delete;
  Recorder& operator=(const Recorder&) = delete;

  /// Returns the take's name. Throws what Library does, control::Busy or audio::JackError.
  std::string start(v1::StartRecordingRequest request);
  /// Returns the recording as it has ended, if there was one.
  std::optional<v1::Recording> stop();
  /// Throws std::invalid_argument or control::Busy.
  void mark(const std::string& text);

  [[nodiscard]] bool is_writing(const std::string& name) const;
  void report(v1::GetStatusResponse& status) const;
  /// For the present input alone.
  [[nodiscard]] double time_left_s() const;

 private:
  /// What is told without waiting for the disk.
  struct Summary {
    std::vector<std::string> names{};   // None unless it is recording. The first holds the inputs.
    std::shared_ptr<audio::Tap> tap{};  // Null between two parts.
    std::int64_t first = 0, lost_before = 0;
    int sample_rate = 1;
    double time_left_s = 0;
    std::vector<std::pair<std::int64_t, std::string>> marks{};  // Not yet written.
    int mark_count = 0;
    std::string warning{};
  };

  struct Input {
    std::string name;
    int channels = 0;  // With the spots.
    int spots = 0;

    bool operator==(const Input&) const = default;
  };

  [[nodiscard]] Input present_input() const;
  void tick();
  void follow_session();
  [[nodiscard]] bool outputs_have_grown() const;
  void open_part(const std::string& name);
  [[nodiscard]] std::string next_part_name();
  void write(bool durably);
  void close_part();
  void close_deleted_part();
  void mark_xruns(std::uint64_t xruns);
  void give_up(const std::string& cause);
  void hand_over_taps();
  [[nodiscard]] static v1::Recording describe(const Summary& summary);

  control::Controller& controller_;
  Library& library_;
  const double pre_record_s_;

  std::mutex disk_mutex_;  // Guards the next nine. Taken before `mutex_`.
  std::weak_ptr<audio::Session> session_;
  Input input_;
  std::shared_ptr<audio::Tap> inputs_;
  std::optional<v1::StartRecordingRequest> request_;
  std::list<Track> tracks_;
  int part_ = 1;
  int ticks_ = 0;
  std::uint64_t xruns_ = 0;
  int xrun_marks_ = 0;

  mutable std::mutex mutex_;
  Summary summary_;
  std::optional<control::Ticker> ticker_;
};

}  // namespace sectord::takes
