#include "daemon/osc/adm_input.hpp"

#include "config/schema/text.hpp"
#include "daemon/osc/arguments.hpp"

namespace sectord::osc {
namespace {

constexpr std::size_t kMostWaiting = 4096;
constexpr std::string_view kSceneChange = "/adm/env/change";

Step recall_of(const Message& message) {
  return orders_of({{"/sectord/scene/recall", message.arguments}}, 0).steps.at(0);
}

std::vector<Argument> clamped_triple(const std::vector<Argument>& arguments, double most) {
  expect(arguments.size() == 3, "3 numbers");
  std::vector<Argument> result;
  result.reserve(arguments.size());
  for (const Argument& argument : arguments)
    result.emplace_back(std::clamp(number_within(argument, -1e30, 1e30, "a number"), -most, most));
  return result;
}

}  // namespace

void AdmInput::take(const Message& message, const net::Address& sender) {
  const auto& [address, arguments] = message;
  const auto echo = echoes_.find(address);
  if (echo == echoes_.end()) {
    line_up(message, sender);
  } else if (arguments.empty()) {
    reply(sender, {address, echo->second});
  } else if (address == kSceneChange) {
    std::ignore = recall_of(message);  // Or it is refused.
    line_up(message, sender);
    echo->second = {text_of(arguments[0])};
  } else {
    echo->second = clamped_triple(arguments, address.ends_with("ypr") ? 180 : 1);
  }
}

void AdmInput::line_up(const Message& message, const net::Address& sender) {
  const bool may_mute = message.address.ends_with("/mute") && !message.arguments.empty();
  if (waiting_.size() + queries_.size() >= (may_mute ? 2 : 1) * kMostWaiting)
    throw config::Error("too many ADM-OSC messages are waiting");
  waiting_.push_back({message, sender});
}

void AdmInput::reply(const net::Address& asker, const Message& answer) {
  if (!replies_.allow()) return service_.refuse(asker.host, "it asks for too many values at once");
  const std::string packet = write_packet(answer);
  send_({asker.host, reply_port_}, packet);
  if (asker.port != reply_port_) send_(asker, packet);
}

void AdmInput::serve(const Entry& entry, const v1::Settings& present) {
  try {
    if (entry.message.address == kSceneChange)
      return courier_.add(recall_of(entry.message), entry.sender.host);
    for (const Message& message : AdmObjects::spelt_out(entry.message, present)) {
      if (message.arguments.empty()) {
        reply(entry.sender, objects_.answer(message.address, present));
      } else if (std::vector<Edit> edits = objects_.edits(message, present); !edits.empty()) {
        courier_.add({.edits = std::move(edits)}, entry.sender.host);
      }
    }
  } catch (const config::Error& failure) {
    service_.refuse(entry.sender.host, config::excerpt(entry.message.address) + ": " + failure.what());
  }
}

void AdmInput::advance() {
  if (reading_) return;
  const auto is_due = [this](const Entry& query) {
    return courier_.backlog().has_ended_all_up_to(query.after_step);
  };
  const auto due = std::ranges::find_if_not(queries_, is_due) - queries_.begin();
  if (waiting_.empty() && due == 0) return;
  reading_ = true;
  const auto taken = [this, due](std::optional<v1::GetSettingsResponse> response) {
    reading_ = false;
    for (int i = 0; response && i < due; ++i) serve(queries_[i], response->settings());
    queries_.erase(queries_.begin(), queries_.begin() + due);
    for (Entry& entry : std::exchange(waiting_, {})) {
      // A query waits for the changes before it, and holds up none after it.
      entry.after_step = courier_.backlog().added();
      if (entry.message.arguments.empty()) {
        queries_.push_back(std::move(entry));
      } else if (response) {
        serve(entry, response->settings());
      }
    }
  };
  service_.read<v1::GetSettingsRequest, v1::GetSettingsResponse>(
      "GetSettings", (waiting_.empty() ? queries_ : waiting_).front().sender.host, taken);
}

}  // namespace sectord::osc
