#include "daemon/control/log.hpp"
#include "daemon/rpc/service.hpp"
#include "daemon/takes/deck.hpp"
#include "daemon/takes/item.hpp"

namespace sectord::rpc {
namespace {

using access::Role;

/// `act` takes the request, the response to fill in, and the caller.
template <typename Request, typename Response, typename Act>
Method& add(Methods& methods, Role role, Act act) {
  const std::string& type = Request::descriptor()->name();
  return methods.add_unary<Request>(kRenderer + type.substr(0, type.rfind("Request")), role,
                                    [act](const Request& request, const Caller& caller) {
                                      Response response;
                                      act(request, response, takes::Author{caller.name, caller.abandoned});
                                      return response;
                                    });
}

void add_recording_methods(Methods& methods, takes::Recorder& recorder) {
  add<v1::StartRecordingRequest, v1::StartRecordingResponse>(
      methods, Role::kOperator, [&](const auto& request, auto& response, const auto& author) {
        response.set_name(recorder.start(request));
        log::info("Recording " + config::escaped(response.name()) + ", for " + author.name);
      });
  add<v1::StopRecordingRequest, v1::StopRecordingResponse>(
      methods, Role::kOperator, [&](const auto& /*request*/, auto& response, const auto& author) {
        if (auto ended = recorder.stop()) {
          log::info("The recording of " + config::escaped(ended->name()) + " was stopped by " + author.name);
          *response.mutable_recording() = std::move(*ended);
        }
      });
  add<v1::MarkRecordingRequest, v1::MarkRecordingResponse>(
      methods, Role::kOperator, [&](const auto& request, auto& /*response*/, const auto& /*author*/) {
        recorder.mark(request.text());
      });
}

void add_playing_methods(Methods& methods, takes::Player& player) {
  add<v1::PlayRequest, v1::PlayResponse>(
      methods, Role::kOperator, [&](const auto& request, auto& response, const auto& author) {
        player.play(request, false, author);
        *response.mutable_playback() = player.playback().value_or(v1::Playback());
      });
  add<v1::ControlPlaybackRequest, v1::ControlPlaybackResponse>(
      methods, Role::kOperator, [&](const auto& request, auto& response, const auto& author) {
        player.control(request, author);
        *response.mutable_playback() = player.playback().value_or(v1::Playback());
      });
  add<v1::GoLiveRequest, v1::GoLiveResponse>(
      methods, Role::kOperator,
      [&](const auto& /*request*/, auto& /*response*/, const auto& author) { player.go_live(author); });
}

void require_idle(const takes::Deck& deck, const std::string& asked) {
  const std::string name = deck.library.find(asked).name;
  if (deck.recorder.is_writing(name))
    throw control::Busy(config::excerpt(name) + " is being recorded; stop that first");
  if (deck.player.has_in_playlist(name))
    throw control::Busy(config::excerpt(name) + " is in the playlist; play another, or go live first");
}

void add_library_methods(Methods& methods, takes::Deck& deck, const control::Controller& controller) {
  add<v1::ListTakesRequest, v1::ListTakesResponse>(
      methods, Role::kDisplay,
      [&](const auto& /*request*/, auto& response, const auto& /*author*/) {
        const v1::Settings present = controller.current().settings;
        for (const takes::Library::File& file : deck.library.files()) {
          v1::Take& take = *response.add_takes() = takes::describe(file, present);
          if (deck.recorder.is_writing(file.name) && take.length_s() == 0) take.clear_problem();
        }
        response.set_time_left_s(std::floor(deck.recorder.time_left_s()));
      })
      .reads_takes = true;
  add<v1::RenameTakeRequest, v1::RenameTakeResponse>(
      methods, Role::kOperator, [&](const auto& request, auto& /*response*/, const auto& author) {
        require_idle(deck, request.name());
        deck.library.rename(request.name(), request.new_name());
        log::info("Take " + config::escaped(request.name()) + " renamed " +
                  config::escaped(request.new_name()) + " by " + author.name);
      });
  add<v1::DeleteTakeRequest, v1::DeleteTakeResponse>(
      methods, Role::kOperator, [&](const auto& request, auto& /*response*/, const auto& author) {
        require_idle(deck, request.name());
        deck.library.remove(request.name());
        log::info("Take " + config::escaped(request.name()) + " deleted by " + author.name);
      });
  add<v1::GetTakeLinkRequest, v1::GetTakeLinkResponse>(
      methods, Role::kOperator, [&](const auto& request, auto& response, const auto& author) {
        const takes::Library::File file = deck.library.find(request.name());
        response.set_path("/take/" + deck.library.make_ticket(file.path));
        response.set_file_name(file.path.filename().string());
        log::info("A link to the take " + config::escaped(file.name) + " was given to " + author.name);
      });
}

}  // namespace

void add_take_methods(Methods& methods, const Backend& backend) {
  add_recording_methods(methods, backend.deck.recorder);
  add_playing_methods(methods, backend.deck.player);
  add_library_methods(methods, backend.deck, backend.controller);
}

}  // namespace sectord::rpc
