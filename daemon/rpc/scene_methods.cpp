#include <fmt/core.h>

#include "daemon/control/log.hpp"
#include "daemon/rpc/changer.hpp"
#include "daemon/takes/deck.hpp"

namespace sectord::rpc {
namespace {

using access::Role;

constexpr double kMuchLouderDb = 6;

/// Takes recalls in turn, so that each Go starts from the scene that the one before it has reached.
class Recaller {
 public:
  Recaller(const Backend& backend, std::shared_ptr<Changer> changer)
      : scenes_(backend.show.scenes),
        history_(backend.controller.history()),
        player_(backend.deck.player),
        changer_(std::move(changer)) {}

  v1::RecallSceneResponse recall(const v1::RecallSceneRequest& request, const Caller& caller) {
    const std::unique_lock turn = take_turn(request);
    return recall<v1::RecallSceneResponse>(request.name(), request, caller);
  }

  v1::NextSceneResponse go(const v1::NextSceneRequest& request, const Caller& caller) {
    const std::unique_lock turn = take_turn(request);
    const bool has_scenes = !scenes_.order().empty();
    const std::string present = history_.scene();
    const std::string next = scenes_.after(present);
    if (request.has_expected_name() && request.expected_name() != next) {
      throw control::Outdated("expected_name: " + config::excerpt(request.expected_name()) +
                              " is not the next scene; the present one is " + config::excerpt(present));
    }
    if (next.empty())
      throw control::NothingLeft(has_scenes ? config::excerpt(present) + " is the last scene"
                                            : "there are no scenes");
    return recall<v1::NextSceneResponse>(next, request, caller);
  }

 private:
  template <typename Request>
  std::unique_lock<std::mutex> take_turn(const Request& request) {
    return request.dry_run() ? std::unique_lock<std::mutex>() : std::unique_lock(mutex_);
  }

  template <typename Response, typename Request>
  Response recall(const std::string& name, const Request& request, const Caller& caller) {
    const v1::StoredScene stored = scenes_.read(name);
    const control::Change change{.update = {},
                                 .replacement = state::recalling(stored),
                                 .fade_s = request.has_fade_s() ? request.fade_s() : stored.fade_s(),
                                 .takes_over = state::keys_of(stored),
                                 .title = "scene " + config::excerpt(name),
                                 .scene = name};
    const bool has_take = !request.dry_run() && !stored.take().empty();
    // A rise is meant for the take, and not for what plays before it. A cut comes before the take.
    const double louder_db = has_take ? rise_db(change, request, caller) : 0;
    std::string problem = louder_db > 0 ? start_take(stored, name, caller) : "";
    if (!problem.empty() && louder_db > kMuchLouderDb) {
      throw control::Busy(
          fmt::format("{} would be {:.0f} dB louder without its take, which does not play: {}", change.title,
                      louder_db, problem));
    }
    const control::ChangeResult result = changer_->make(change, request, caller);
    if (has_take && louder_db == 0) problem = start_take(stored, name, caller);
    auto response = response_to<Response>(result);
    *response.mutable_scene() =
        scenes_.describe(name, request.dry_run() ? result.before : result.snapshot.settings);
    if (!problem.empty()) response.add_warnings("its take does not play: " + problem);
    return response;
  }

  template <typename Request>
  double rise_db(const control::Change& change, Request request, const Caller& caller) {
    request.set_dry_run(true);
    return changer_->make(change, request, caller).effect.louder_db();
  }

  /// Returns why it does not play, as the rest of a cue is mostly better than none.
  std::string start_take(const v1::StoredScene& stored, const std::string& name, const Caller& caller) {
    try {
      v1::PlayRequest play;
      play.add_names(stored.take());
      play.set_loop(stored.loop());
      player_.play(play, true, {caller.name + " with scene " + config::excerpt(name)});
      return "";
    } catch (const std::exception& failure) {
      log::warning("The take of scene " + config::escaped(name) + " does not play: " + failure.what());
      return failure.what();
    }
  }

  state::Scenes& scenes_;
  control::History& history_;
  takes::Player& player_;
  std::shared_ptr<Changer> changer_;
  std::mutex mutex_;
};

void log_edit(const Backend& backend, const std::string& name, const std::string& deed,
              const Caller& caller) {
  log::info("Scene " + config::escaped(name) + " " + deed + " by " + caller.name);
  backend.controller.save();  // The present scene may have another name now.
}

}  // namespace

void add_scene_methods(Methods& methods, const Backend& backend, const std::shared_ptr<Changer>& changer) {
  const auto recaller = std::make_shared<Recaller>(backend, changer);
  methods.add_unary<v1::RecallSceneRequest>(
      kRenderer + "RecallScene", Role::kOperator,
      [recaller](const auto& request, const Caller& caller) { return recaller->recall(request, caller); });
  methods.add_unary<v1::NextSceneRequest>(
      kRenderer + "NextScene", Role::kOperator,
      [recaller](const auto& request, const Caller& caller) { return recaller->go(request, caller); });
  methods.add_unary<v1::ListScenesRequest>(
      kRenderer + "ListScenes", Role::kDisplay, [backend](const auto& /*request*/, const Caller& /*caller*/) {
        state::Scenes& scenes = backend.show.scenes;
        const v1::Settings present = backend.controller.current().settings;
        v1::ListScenesResponse response;
        for (const std::string& name : scenes.order())
          *response.add_scenes() = scenes.describe(name, present);
        response.set_present(backend.controller.history().scene());
        response.set_next(scenes.after(response.present()));
        return response;
      });
  methods.add_unary<v1::SaveSceneRequest>(
      kRenderer + "SaveScene", Role::kOperator, [backend](const auto& request, const Caller& caller) {
        if (!request.take().empty()) std::ignore = backend.deck.library.find(request.take());
        v1::SaveSceneResponse response;
        *response.mutable_scene() = backend.show.scenes.save(request, backend.controller.current().settings);
        log_edit(backend, request.name(), "saved", caller);
        return response;
      });
  methods.add_unary<v1::EditSceneRequest>(
      kRenderer + "EditScene", Role::kOperator, [backend](const auto& request, const Caller& caller) {
        if (!request.take().empty()) std::ignore = backend.deck.library.find(request.take());
        v1::EditSceneResponse response;
        *response.mutable_scene() = backend.show.scenes.edit(request, backend.controller.current().settings);
        log_edit(backend, request.name(),
                 request.has_new_name() ? "renamed " + config::escaped(request.new_name()) : "edited",
                 caller);
        return response;
      });
  methods.add_unary<v1::DeleteSceneRequest>(kRenderer + "DeleteScene", Role::kOperator,
                                            [backend](const auto& request, const Caller& caller) {
                                              backend.show.scenes.remove(request.name());
                                              log_edit(backend, request.name(), "deleted", caller);
                                              return v1::DeleteSceneResponse();
                                            });
}

}  // namespace sectord::rpc
