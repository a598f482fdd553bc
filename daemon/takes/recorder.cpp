#include "daemon/takes/recorder.hpp"

#include <fmt/chrono.h>

#include "config/mapping/take_settings.hpp"
#include "config/schema/text.hpp"
#include "daemon/control/log.hpp"
#include "daemon/state/files.hpp"
#include "daemon/state/named_files.hpp"
#include "io/sound/description.hpp"
#include "io/sound/wave_header.hpp"

namespace sectord::takes {
namespace {

constexpr std::chrono::milliseconds kPause{100};
constexpr int kTicksPerSync = 4;
/// A stall of 5 s, with the time for catching up.
constexpr double kBufferS = 6.25;
constexpr double kSlowDiskS = 2;
constexpr double kLittleLeftS = 600;

std::vector<std::string> file_names(const std::string& name, const v1::StartRecordingRequest& request) {
  std::vector<std::string> names{name};
  if (request.with_ambix()) names.push_back(name + " (AmbiX)");
  if (request.with_loudspeakers()) names.push_back(name + " (loudspeakers)");
  return names;
}

/// The ports carry the room's harmonics, which need no more turning.
std::string ambix_tag(int channels) {
  config::Update update;
  update.settings.set_input("ambix");
  update.settings.set_input_order(order_of(channels - 1));
  return config::take_tag(config::updated({}, update));
}

}  // namespace

Recorder::Recorder(control::Controller& controller, Library& library, double pre_record_s)
    : controller_(controller), library_(library), pre_record_s_(pre_record_s) {
  ticker_.emplace(kPause, [this] { tick(); });
}

Recorder::~Recorder() {
  ticker_.reset();
  stop();
}

std::string Recorder::start(v1::StartRecordingRequest request) {
  if (request.name().empty())
    request.set_name(fmt::format("{:%F %H.%M.%S}", fmt::localtime(std::time(nullptr))));
  state::check_name(request.name());
  std::ignore = controller_.playout().running_session("recording");
  if (request.with_ambix() && !controller_.current().settings.ambix_output())
    throw std::invalid_argument("with_ambix: there is no AmbiX to record; set ambix_output=true first");
  const std::lock_guard disk(disk_mutex_);
  if (request_)
    throw control::Busy(config::excerpt(request_->name()) + " is being recorded; stop that first");
  for (const std::string& name : file_names(request.name(), request)) {
    if (library_.has(name))
      throw state::NameTaken("there is a take " + config::excerpt(name) + " already; give another name");
  }
  follow_session();
  request_ = request;
  part_ = 1;
  try {
    open_part(request.name());
  } catch (const std::exception&) {
    // They are still empty, and would block the name.
    for (std::error_code ignored; const Track& track : tracks_)
      std::filesystem::remove(track.path(), ignored);
    request_.reset();
    close_part();
    throw;
  }
  return request.name();
}

std::optional<v1::Recording> Recorder::stop() {
  const std::lock_guard disk(disk_mutex_);
  std::unique_lock lock(mutex_);
  summary_.warning.clear();
  lock.unlock();
  try {
    write(true);
  } catch (const std::system_error& failure) {
    give_up(failure.code().message());
  }
  lock.lock();
  std::optional<v1::Recording> ended = request_ ? std::optional(describe(summary_)) : std::nullopt;
  lock.unlock();
  request_.reset();
  close_part();
  return ended;
}

void Recorder::mark(const std::string& text) {
  constexpr int kMostMarks = 300;  // The rest of the file's room is for those of faults.
  if (!text.empty()) state::check_name(text);
  const std::lock_guard lock(mutex_);
  if (!summary_.tap)
    throw control::Busy(summary_.names.empty() ? "nothing is being recorded"
                                               : "the recording waits for JACK");
  if (summary_.mark_count == kMostMarks)
    throw control::Busy(fmt::format("a take holds {} of your markers, and this one is full", kMostMarks));
  ++summary_.mark_count;
  summary_.marks.emplace_back(summary_.tap->offered(), text.empty() ? "Mark" : text);
}

void Recorder::open_part(const std::string& name) {
  const std::shared_ptr<audio::Session> session = session_.lock();
  if (!session) throw audio::JackError("recording needs a running JACK server, and sectord has none");
  const control::PlayoutStatus status = controller_.status();
  const int rate = session->sample_rate();
  const std::vector<std::string> names = file_names(name, request_.value_or(v1::StartRecordingRequest()));
  const auto add = [&](std::optional<Bus> bus, int channels, const std::string& tag) {
    const auto tap = !bus && inputs_ ? inputs_
                                     : std::make_shared<audio::Tap>(bus, channels, kBufferS * rate,
                                                                    bus ? 0 : input_.spots);
    const std::string& own_name = names.at(tracks_.size());
    try {
      tracks_.emplace_back(library_.place_for(own_name), tap, rate, bus ? status.plan.latency_frames : 0,
                           io::riff_chunk(io::kTakeChunk, tag));
    } catch (const std::system_error& failure) {
      throw state::DiskError("cannot record " + config::excerpt(own_name) + ": " + failure.code().message());
    }
  };
  add(std::nullopt, input_.channels, config::take_tag(controller_.sounding().settings));
  const int ambix_channels = harmonic_count(status.plan.input_order);
  if (request_ && request_->with_ambix()) add(kAmbixBus, ambix_channels, ambix_tag(ambix_channels));
  if (request_ && request_->with_loudspeakers())
    add(kSpeakerBus, status.plan.output_channels, config::loudspeakers_tag());
  xruns_ = status.jack.xruns;
  xrun_marks_ = 0;
  hand_over_taps();
  library_.note_edit();
  const Track& main = tracks_.front();
  const double left_s = time_left_s();
  const std::lock_guard lock(mutex_);
  const std::string warning = part_ > 1 ? summary_.warning : "";
  summary_ = {names, main.tap(), main.first(), main.tap()->lost(), rate, left_s};
  summary_.warning = warning;
}

std::string Recorder::next_part_name() {
  for (;;) {
    std::string name = fmt::format("{} (part {})", request_ ? request_->name() : "", ++part_);
    if (!library_.has(name)) return name;
  }
}

void Recorder::write(bool durably) {
  if (tracks_.empty()) return;
  std::unique_lock lock(mutex_);
  const auto marks = std::exchange(summary_.marks, {});
  lock.unlock();
  Track& main = tracks_.front();
  for (const auto& [offered, text] : marks) main.mark(offered, text);
  int channels = 0;
  for (Track& track : tracks_) {
    track.drain();
    if (durably) track.file().sync();
    channels += track.tap()->channels();
  }
  const double free_bytes = library_.free_bytes();
  lock.lock();
  summary_.time_left_s = free_bytes / (4.0 * channels * summary_.sample_rate);
}

void Recorder::close_part() {
  if (!tracks_.empty()) library_.note_edit();
  tracks_.clear();
  if (!request_ && pre_record_s_ == 0) inputs_.reset();
  hand_over_taps();
  const std::lock_guard lock(mutex_);
  summary_.tap.reset();
  if (!request_) summary_.names.clear();
}

void Recorder::close_deleted_part() {
  const auto deleted = std::ranges::find_if(tracks_, [](Track& track) { return track.file().is_deleted(); });
  if (deleted == tracks_.end()) return;
  const std::string warning = config::excerpt(deleted->path().filename().string()) +
                              " was deleted while it was recorded; the recording goes on in a new part";
  log::error(warning);
  write(true);
  close_part();
  const std::lock_guard lock(mutex_);
  summary_.warning = warning;
}

void Recorder::give_up(const std::string& cause) {
  for (Track& track : tracks_) {
    try {
      track.file().mark(track.file().frames(), "Ended early: " + cause);
      track.file().sync();
    } catch (const std::system_error&) {
      continue;  // Its header is at most a moment old.
    }
  }
  const std::string warning =
      "the recording of " + config::excerpt(request_ ? request_->name() : "") + " has ended early: " + cause;
  log::error(warning);
  request_.reset();
  close_part();
  const std::lock_guard lock(mutex_);
  summary_.warning = warning;
}

// Each call also frees a tap that the audio thread has let go of.
void Recorder::hand_over_taps() {
  audio::Taps taps;
  if (inputs_ && tracks_.empty()) taps.push_back(inputs_);
  for (const Track& track : tracks_) taps.push_back(track.tap());
  if (const auto session = session_.lock()) session->set_taps(audio::kRecorderTaps, taps);
}

Recorder::Input Recorder::present_input() const {
  const v1::Settings settings = controller_.current().settings;
  return {settings.input(), config::input_channels(settings) + settings.spots_size(), settings.spots_size()};
}

void Recorder::follow_session() {
  const std::shared_ptr<audio::Session> session = controller_.playout().session();
  const Input input = present_input();
  if (session && session == session_.lock() && input == input_ && !outputs_have_grown()) return;
  inputs_.reset();
  // It takes over before the disk is waited for, so that nothing falls between two parts.
  if (session && (request_ || pre_record_s_ > 0)) {
    inputs_ = std::make_shared<audio::Tap>(std::nullopt, input.channels,
                                           (pre_record_s_ + kBufferS) * session->sample_rate(), input.spots);
    session->set_taps(audio::kRecorderTaps, {inputs_});
  }
  session_ = session;
  input_ = input;
  write(true);
  write(true);  // The audio thread may have been within a period.
  close_part();
}

bool Recorder::outputs_have_grown() const {
  const PlanSummary plan = controller_.status().plan;
  return std::ranges::any_of(tracks_, [&](const Track& track) {
    const std::optional<Bus> bus = track.tap()->bus();
    return bus && plan.bus_channels()[*bus] > track.tap()->channels();
  });
}

void Recorder::mark_xruns(std::uint64_t xruns) {
  constexpr int kMostMarks = 50;  // The rest of the room is for the operator's, and for losses.
  if (std::exchange(xruns_, xruns) != xruns && ++xrun_marks_ <= kMostMarks)
    tracks_.front().mark(tracks_.front().tap()->offered(), "xrun");
}

void Recorder::tick() {
  const std::lock_guard disk(disk_mutex_);
  try {
    follow_session();
    close_deleted_part();
    std::shared_ptr<audio::Session> session = session_.lock();
    if (request_ && tracks_.empty() && session && session->state() == audio::JackState::kRunning) {
      const std::string name = next_part_name();
      open_part(name);
      log::info("The recording goes on as " + config::escaped(name));
    }
    if (session && !tracks_.empty()) mark_xruns(session->status().xruns);
    const auto kept = static_cast<std::int64_t>(session ? pre_record_s_ * session->sample_rate() : 0);
    session.reset();  // A stalled disk must not keep a dead server's client alive.
    while (inputs_ && tracks_.empty() && inputs_->offered() - inputs_->position() > kept &&
           inputs_->read({}, static_cast<int>(inputs_->offered() - inputs_->position() - kept)).frames > 0) {
    }
    hand_over_taps();
    write(++ticks_ % kTicksPerSync == 0);
  } catch (const std::exception& failure) {
    give_up(failure.what());
  }
}

v1::Recording Recorder::describe(const Summary& summary) {
  v1::Recording recording;
  recording.set_name(summary.names.front());
  recording.set_time_left_s(std::floor(summary.time_left_s));
  if (!summary.tap) return recording;
  recording.set_length_s(static_cast<double>(summary.tap->offered() - summary.first) / summary.sample_rate);
  recording.set_lost_s(static_cast<double>(summary.tap->lost() - summary.lost_before) / summary.sample_rate);
  return recording;
}

bool Recorder::is_writing(const std::string& name) const {
  const std::lock_guard lock(mutex_);
  return std::ranges::count(summary_.names, name) > 0;
}

void Recorder::report(v1::GetStatusResponse& status) const {
  const std::lock_guard lock(mutex_);
  if (!summary_.warning.empty()) status.add_warnings(summary_.warning);
  if (summary_.names.empty()) return;
  const v1::Recording& recording = *status.mutable_recording() = describe(summary_);
  if (!summary_.tap) return status.add_warnings("the recording waits for JACK, and will go on in a new part");
  const double behind_s =
      static_cast<double>(summary_.tap->offered() - summary_.tap->position()) / summary_.sample_rate;
  if (recording.lost_s() > 0)
    status.add_warnings(
        fmt::format("the disk has stalled, and {:.1f} s of the recording are lost", recording.lost_s()));
  if (behind_s > kSlowDiskS + pre_record_s_)
    status.add_warnings("the disk is not keeping up with the recording");
  if (recording.time_left_s() < kLittleLeftS)
    status.add_warnings("the disk has room for under ten minutes of recording");
}

double Recorder::time_left_s() const {
  return library_.free_bytes() / (4.0 * present_input().channels * controller_.status().plan.sample_rate);
}

}  // namespace sectord::takes
