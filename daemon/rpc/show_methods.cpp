#include "daemon/control/log.hpp"
#include "daemon/rpc/changer.hpp"
#include "daemon/state/backup.hpp"

namespace sectord::rpc {
namespace {

using access::Role;

void add_preset_methods(Methods& methods, const Backend& backend, const std::shared_ptr<Changer>& changer) {
  methods.add_unary<v1::SavePresetRequest>(
      kRenderer + "SavePreset", Role::kOperator, [backend](const auto& request, const Caller& caller) {
        v1::SavePresetResponse response;
        *response.mutable_preset() = backend.show.presets.save(
            request.name(), backend.controller.current().settings, request.overwrite());
        log::info("Preset " + config::escaped(request.name()) + " saved by " + caller.name);
        return response;
      });
  methods.add_unary<v1::ListPresetsRequest>(
      kRenderer + "ListPresets", Role::kDisplay,
      [backend](const auto& /*request*/, const Caller& /*caller*/) {
        v1::ListPresetsResponse response;
        for (const v1::Preset& preset : backend.show.presets.list(backend.controller.current().settings))
          *response.add_presets() = preset;
        return response;
      });
  methods.add_unary<v1::DeletePresetRequest>(
      kRenderer + "DeletePreset", Role::kOperator, [backend](const auto& request, const Caller& caller) {
        backend.show.presets.remove(request.name());
        log::info("Preset " + config::escaped(request.name()) + " deleted by " + caller.name);
        return v1::DeletePresetResponse();
      });
  methods.add_unary<v1::RecallPresetRequest>(
      kRenderer + "RecallPreset", Role::kOperator,
      [changer, backend](const auto& request, const Caller& caller) {
        control::Change change{.update = {}, .title = "preset " + config::excerpt(request.name())};
        change.replacement =
            std::bind_front(state::recalled, backend.show.presets.read(request.name()).settings());
        return response_to<v1::RecallPresetResponse>(changer->make(std::move(change), request, caller));
      });
}

void add_room_methods(Methods& methods, const Backend& backend, const std::shared_ptr<Changer>& changer) {
  methods.add_unary<v1::SaveRoomRequest>(
      kRenderer + "SaveRoom", Role::kOperator, [backend](const auto& request, const Caller& caller) {
        v1::SaveRoomResponse response;
        *response.mutable_room() = backend.show.rooms.save(
            request.name(), backend.controller.current().settings, request.overwrite());
        log::info("Room " + config::escaped(request.name()) + " saved by " + caller.name);
        return response;
      });
  methods.add_unary<v1::ListRoomsRequest>(
      kRenderer + "ListRooms", Role::kDisplay, [backend](const auto& /*request*/, const Caller& /*caller*/) {
        v1::ListRoomsResponse response;
        for (const v1::Room& room : backend.show.rooms.list(backend.controller.current().settings))
          *response.add_rooms() = room;
        return response;
      });
  methods.add_unary<v1::UseRoomRequest>(
      kRenderer + "UseRoom", Role::kOperator, [changer, backend](const auto& request, const Caller& caller) {
        control::Change change{.update = {}, .title = "room " + config::excerpt(request.name())};
        change.replacement =
            std::bind_front(state::with_room, backend.show.rooms.read(request.name()).settings());
        return response_to<v1::UseRoomResponse>(changer->make(std::move(change), request, caller));
      });
  methods.add_unary<v1::DeleteRoomRequest>(
      kRenderer + "DeleteRoom", Role::kOperator, [backend](const auto& request, const Caller& caller) {
        backend.show.rooms.remove(request.name());
        log::info("Room " + config::escaped(request.name()) + " deleted by " + caller.name);
        return v1::DeleteRoomResponse();
      });
}

v1::RestoreShowResponse restore(const v1::RestoreShowRequest& request, const Caller& caller,
                                const Backend& backend, Changer& changer) {
  const state::Backup backup(request.content(), backend.controller.current().settings,
                             backend.controller.data_dirs());
  const v1::StoredShow& show = backup.content();
  control::Change change{.update = {}, .title = "a restored show", .scene = ""};
  change.replacement =
      std::bind_front(config::with_mutes_of, config::with_keys(show.settings(), {}, {"source_gains"}));
  auto response = response_to<v1::RestoreShowResponse>(changer.make(std::move(change), request, caller));
  for (const std::string& warning : backup.warnings()) response.add_warnings(warning);
  for (const std::string& warning : backup.add_to(backend.show, request.dry_run()))
    response.add_warnings(warning);
  response.set_scenes(show.scenes_size());
  response.set_rooms(show.rooms_size());
  response.set_presets(show.presets_size());
  if (!request.dry_run()) log::info("A show was restored by " + caller.name);
  return response;
}

}  // namespace

void add_show_methods(Methods& methods, const Backend& backend, const std::shared_ptr<Changer>& changer) {
  add_preset_methods(methods, backend, changer);
  add_room_methods(methods, backend, changer);
  methods.add_unary<v1::BackUpShowRequest>(kRenderer + "BackUpShow", Role::kOperator,
                                           [backend](const auto& /*request*/, const Caller& /*caller*/) {
                                             return state::back_up(backend.show,
                                                                   backend.controller.current().settings);
                                           });
  methods.add_unary<v1::RestoreShowRequest>(kRenderer + "RestoreShow", Role::kOperator,
                                            [changer, backend](const auto& request, const Caller& caller) {
                                              return restore(request, caller, backend, *changer);
                                            });
}

}  // namespace sectord::rpc
