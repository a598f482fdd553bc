#include <fmt/core.h>

#include "clients/ctl/changes.hpp"

namespace sectord::ctl {

void list_rooms(const Options& options) {
  const auto response = connect(options).call<v1::ListRoomsResponse>(v1::ListRoomsRequest());
  if (options.json) return print_json(response);
  if (response.rooms().empty()) note("There are no rooms yet; `sectorctl room save NAME` makes one.");
  for (const v1::Room& room : response.rooms()) {
    const std::string about = fmt::format("{}  layout {}, {} loudspeakers", room.saved_at(),
                                          config::escaped(room.layout()), room.speakers());
    print(fmt::format("{} {:<30} {}\n", room.active() ? '*' : ' ', config::escaped(room.name()),
                      room.problem().empty() ? about : room.problem()));
  }
}

void save_room(const Options& options) {
  auto request = named<v1::SaveRoomRequest>(options);
  request.set_overwrite(options.overwrite);
  do_named<v1::SaveRoomResponse>("Saved", request, options);
}

void use_room(const Options& options) {
  make_change<v1::UseRoomResponse>(named<v1::UseRoomRequest>(options), options);
}

void delete_room(const Options& options) {
  do_named<v1::DeleteRoomResponse>("Deleted", named<v1::DeleteRoomRequest>(options), options);
}

}  // namespace sectord::ctl
