#include "clients/ctl/takes.hpp"

#include <fmt/core.h>

#include "clients/ctl/changes.hpp"

namespace sectord::ctl {
namespace {

std::string clock_text(double time_s) {
  const auto seconds = static_cast<long>(time_s);
  return fmt::format("{}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60);
}

template <typename Response>
void call_for_playback(const google::protobuf::Message& request, const Options& options) {
  const auto response = connect(options).call<Response>(request);
  options.json
      ? print_json(response)
      : print(playback_text(response.playback()) + ". `sectorctl live` returns to the microphone.\n");
}

void set_paused(const Options& options, bool paused) {
  v1::ControlPlaybackRequest request;
  request.set_paused(paused);
  if (options.takes.loop) request.set_loop(*options.takes.loop);
  call_for_playback<v1::ControlPlaybackResponse>(request, options);
}

}  // namespace

std::string recording_text(const v1::Recording& recording) {
  return fmt::format(
      "{}, {}{}; room for {}", config::escaped(recording.name()), clock_text(recording.length_s()),
      recording.lost_s() > 0 ? fmt::format(", of which {:.1f} s are LOST", recording.lost_s()) : "",
      clock_text(recording.time_left_s()));
}

std::string playback_text(const v1::Playback& playback) {
  if (playback.item() > playback.names_size() || playback.ended()) return "Silent, as the playback has ended";
  return fmt::format(
      "{} {}{} at {} of {}{}", playback.paused() ? "Paused in" : "Playing",
      config::escaped(playback.names(playback.item() - 1)),
      playback.names_size() > 1 ? fmt::format(" ({} of {})", playback.item(), playback.names_size()) : "",
      clock_text(playback.position_s()), clock_text(playback.length_s()),
      playback.loop() ? ", in a loop" : "");
}

void start_recording(const Options& options) {
  auto request = named<v1::StartRecordingRequest>(options);
  request.set_with_ambix(options.takes.with_ambix);
  request.set_with_loudspeakers(options.takes.with_loudspeakers);
  const auto response = connect(options).call<v1::StartRecordingResponse>(request);
  options.json ? print_json(response) : print("Recording " + config::escaped(response.name()) + ".\n");
}

void stop_recording(const Options& options) {
  const auto response = connect(options).call<v1::StopRecordingResponse>(v1::StopRecordingRequest());
  if (options.json) return print_json(response);
  print(response.has_recording() ? "Recorded " + recording_text(response.recording()) + ".\n"
                                 : "Nothing is being recorded.\n");
}

void mark_recording(const Options& options) {
  v1::MarkRecordingRequest request;
  request.set_text(checked_name(options.name));
  const auto response = connect(options).call<v1::MarkRecordingResponse>(request);
  options.json ? print_json(response) : print("Marked.\n");
}

void play(const Options& options) {
  v1::PlayRequest request;
  for (const std::string& name : options.takes.names) request.add_names(checked_name(name));
  request.set_loop(options.takes.loop.value_or(false));
  request.set_present_microphone(options.takes.present_microphone);
  call_for_playback<v1::PlayResponse>(request, options);
}

void pause(const Options& options) { set_paused(options, true); }

void resume(const Options& options) { set_paused(options, false); }

void seek(const Options& options) {
  v1::ControlPlaybackRequest request;
  request.set_position_s(options.takes.position_s.value_or(0));
  if (options.takes.item) request.set_item(*options.takes.item);
  call_for_playback<v1::ControlPlaybackResponse>(request, options);
}

void go_live(const Options& options) {
  const auto response = connect(options).call<v1::GoLiveResponse>(v1::GoLiveRequest());
  options.json ? print_json(response) : print("The microphone is live.\n");
}

void list_takes(const Options& options) {
  const auto response = connect(options).call<v1::ListTakesResponse>(v1::ListTakesRequest());
  if (options.json) return print_json(response);
  for (const v1::Take& take : response.takes()) {
    const std::string about =
        fmt::format("{}  {} channels at {} Hz, {:.0f} MB", clock_text(take.length_s()), take.channels(),
                    take.sample_rate(), static_cast<double>(take.bytes()) / 1e6);
    print(fmt::format("{:<32} {}\n", config::escaped(take.name()),
                      take.problem().empty() ? about : take.problem()));
  }
  note("The disk has room for " + clock_text(response.time_left_s()) + " of recording.");
}

void rename_take(const Options& options) {
  auto request = named<v1::RenameTakeRequest>(options);
  request.set_new_name(checked_name(options.new_name.value_or("")));
  do_named<v1::RenameTakeResponse>("Renamed", request, options);
}

void delete_take(const Options& options) {
  do_named<v1::DeleteTakeResponse>("Deleted", named<v1::DeleteTakeRequest>(options), options);
}

}  // namespace sectord::ctl
