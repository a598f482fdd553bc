#include <fmt/core.h>

#include "clients/ctl/changes.hpp"

namespace sectord::ctl {
namespace {

template <typename Response>
std::string heading(const Response& response, const Options& options) {
  const double fade_s = options.fade_s.value_or(response.scene().fade_s());
  return "Scene " + config::escaped(response.scene().name()) +
         (fade_s > 0 ? fmt::format(", over {} s", fade_s) : "");
}

template <typename Request>
void set_take(Request& request, const TakeOptions& options) {
  if (options.of_scene) request.set_take(checked_name(*options.of_scene));
  if (options.loop) request.set_loop(*options.loop);
}

}  // namespace

void list_scenes(const Options& options) {
  const auto response = connect(options).call<v1::ListScenesResponse>(v1::ListScenesRequest());
  if (options.json) return print_json(response);
  if (response.scenes().empty()) note("There are no scenes yet; `sectorctl scene save NAME` makes one.");
  int position = 0;
  for (const v1::Scene& scene : response.scenes()) {
    const char mark = scene.name() == response.present() ? '*' : scene.name() == response.next() ? '>' : ' ';
    const std::string about =
        fmt::format("fade {} s{}", scene.fade_s(), scene.with_master() ? ", with master" : "") +
        (scene.take().empty() ? ""
                              : (scene.loop() ? ", loops " : ", plays ") + config::escaped(scene.take()));
    print(fmt::format("{} {:>3}  {:<30} {}\n", mark, ++position, config::escaped(scene.name()),
                      scene.problem().empty() ? about : scene.problem()));
  }
}

void save_scene(const Options& options) {
  auto request = named<v1::SaveSceneRequest>(options);
  request.set_overwrite(options.overwrite);
  if (options.fade_s) request.set_fade_s(*options.fade_s);
  if (options.with_master) request.set_with_master(*options.with_master);
  set_take(request, options.takes);
  do_named<v1::SaveSceneResponse>("Saved", request, options);
}

void edit_scene(const Options& options) {
  auto request = named<v1::EditSceneRequest>(options);
  if (!options.new_name && !options.fade_s && !options.position && !options.takes.of_scene &&
      !options.takes.loop)
    throw config::Error("give --name, --fade, --position, --take or --loop");
  if (options.new_name) request.set_new_name(checked_name(*options.new_name));
  if (options.fade_s) request.set_fade_s(*options.fade_s);
  if (options.position) request.set_position(*options.position);
  set_take(request, options.takes);
  do_named<v1::EditSceneResponse>("Edited", request, options);
}

void recall_scene(const Options& options) {
  make_change(named<v1::RecallSceneRequest>(options), options, heading<v1::RecallSceneResponse>);
}

void next_scene(const Options& options) {
  make_change(v1::NextSceneRequest(), options, heading<v1::NextSceneResponse>);
}

void delete_scene(const Options& options) {
  do_named<v1::DeleteSceneResponse>("Deleted", named<v1::DeleteSceneRequest>(options), options);
}

}  // namespace sectord::ctl
