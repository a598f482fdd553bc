#include "daemon/osc/transport.hpp"

#include <functional>
#include <map>

#include "config/schema/text.hpp"
#include "daemon/osc/arguments.hpp"
#include "sectord/v1/sources.pb.h"
#include "sectord/v1/takes.pb.h"

namespace sectord::osc {
namespace {

using Arguments = std::vector<Argument>;
using Request = std::shared_ptr<const config::Message>;

std::string name_in(const Argument& argument) {
  std::string name = text_of(argument);
  expect(config::is_utf8(name), "text in UTF-8");
  return name;
}

template <typename Kind>
Request on_press(const Arguments& arguments) {
  expect(arguments.size() <= 1, "nothing, or 1");
  return arguments.empty() || is_press(arguments[0]) ? std::make_shared<Kind>() : nullptr;
}

/// A string goes into the request's first field. A number is a button's.
template <typename Kind>
Request with_text(const Arguments& arguments) {
  if (arguments.size() != 1 || !std::holds_alternative<std::string>(arguments[0]))
    return on_press<Kind>(arguments);
  auto request = std::make_shared<Kind>();
  Kind::GetReflection()->SetString(request.get(), Kind::descriptor()->field(0), name_in(arguments[0]));
  return request;
}

Request play(bool loop, const Arguments& arguments) {
  expect(!arguments.empty(), "the names of the takes");
  auto request = std::make_shared<v1::PlayRequest>();
  for (const Argument& argument : arguments) request->add_names(name_in(argument));
  request->set_loop(loop);
  return request;
}

template <typename Set>
std::function<Request(const Arguments&)> control(Set set) {
  return [set](const Arguments& arguments) {
    expect(arguments.size() == 1, "one value");
    auto request = std::make_shared<v1::ControlPlaybackRequest>();
    set(*request, arguments[0]);
    return request;
  };
}

const std::map<std::string, std::function<Request(const Arguments&)>>& readers() {
  static const std::map<std::string, std::function<Request(const Arguments&)>> kReaders{
      {"/sectord/record/start", with_text<v1::StartRecordingRequest>},
      {"/sectord/record/stop", on_press<v1::StopRecordingRequest>},
      {"/sectord/record/mark", with_text<v1::MarkRecordingRequest>},
      {"/sectord/play", std::bind_front(play, false)},
      {"/sectord/play/looped", std::bind_front(play, true)},
      {"/sectord/playback/paused",
       control([](auto& request, const Argument& value) { request.set_paused(is_press(value)); })},
      {"/sectord/playback/loop",
       control([](auto& request, const Argument& value) { request.set_loop(is_press(value)); })},
      {"/sectord/playback/item", control([](auto& request, const Argument& value) {
         request.set_item(static_cast<int>(number_within(value, 1, 256, "a place")));
       })},
      {"/sectord/playback/position_s", control([](auto& request, const Argument& value) {
         request.set_position_s(number_within(value, 0, 1e6, "seconds"));
       })},
      {"/sectord/head/front", on_press<v1::SetHeadFrontRequest>},
      {"/sectord/live", on_press<v1::GoLiveRequest>}};
  return kReaders;
}

}  // namespace

bool is_transport_address(const std::string& address) { return readers().contains(address); }

std::shared_ptr<const config::Message> transport_request(const Message& message) {
  return readers().at(message.address)(message.arguments);
}

}  // namespace sectord::osc
