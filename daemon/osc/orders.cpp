#include "daemon/osc/orders.hpp"

#include "config/schema/outputs.hpp"
#include "config/schema/text.hpp"
#include "daemon/osc/arguments.hpp"
#include "daemon/osc/transport.hpp"

namespace sectord::osc {
namespace {

constexpr std::string_view kRecallAddress = "/sectord/scene/recall";
constexpr double kLongestFadeS = 600;

class Reader {
 public:
  explicit Reader(double max_gain_db) : max_gain_db_(max_gain_db) {}

  void read(const Message& message) {
    const auto& [address, arguments] = message;
    if (address == "/sectord/scene/next") return read_button("", arguments);
    if (address == kRecallAddress) return read_recall(arguments);
    if (address.starts_with(std::string(kRecallAddress) + '/'))
      return read_button(scene_name(address.substr(kRecallAddress.size() + 1)), arguments);
    if (is_transport_address(address)) {
      if (auto request = transport_request(message)) orders_.steps.push_back({.request = std::move(request)});
    } else if (address == kSceneAddress || address == kUpcomingAddress) {
      expect(arguments.empty(), "no arguments, and use /sectord/scene/recall to change the scene");
      orders_.asks_for_scenes = true;
    } else if (address == "/sectord/fade") {
      expect(arguments.size() == 1, "one time in seconds");
      take_fade(arguments.front());
    } else if (address == "/sectord/subscribe" || address == "/sectord/unsubscribe") {
      read_subscription(address == "/sectord/subscribe", arguments);
    } else if (arguments.empty()) {
      orders_.queries.push_back(Key::at(address));
    } else {
      read_setting(Key::at(address), arguments);
    }
  }

  Orders finish() {
    if (fade_s_ && orders_.steps.empty())
      throw config::Error("a fade time holds only for its own bundle, and that changes nothing");
    for (Step& step : orders_.steps) step.fade_s = fade_s_;
    return std::move(orders_);
  }

 private:
  static std::string scene_name(const std::string& name) {
    expect(!name.empty() && config::is_utf8(name), "a scene's name in UTF-8");
    return name;
  }

  void take_fade(const Argument& argument) {
    const double fade_s = number_within(argument, 0, kLongestFadeS, "a fade time in seconds");
    if (fade_s_.value_or(fade_s) != fade_s)
      throw config::Error("a bundle is one update, and takes one fade time");
    fade_s_ = fade_s;
  }

  void read_recall(const std::vector<Argument>& arguments) {
    expect(arguments.size() == 1 || arguments.size() == 2, "a scene's name, and a fade time if you like");
    if (arguments.size() == 2) take_fade(arguments[1]);
    orders_.steps.push_back({.scene = scene_name(text_of(arguments[0]))});
  }

  void read_button(const std::string& scene, const std::vector<Argument>& arguments) {
    expect(arguments.size() <= 2, "nothing, or 1 and a fade time if you like");
    if (!arguments.empty() && !is_press(arguments[0])) return;
    if (arguments.size() == 2) take_fade(arguments[1]);
    orders_.steps.push_back({.scene = scene});
  }

  void read_subscription(bool begins, const std::vector<Argument>& arguments) {
    expect(arguments.size() <= 1, "nothing, or the port to send to");
    std::optional<int> port;
    if (!arguments.empty()) port = static_cast<int>(number_within(arguments[0], 1, UINT16_MAX, "a port"));
    orders_.subscriptions.push_back({begins, port});
  }

  void read_setting(const Key& key, std::vector<Argument> arguments) {
    const bool one_value = !key.parts.empty() && key.field().message_type() == nullptr &&
                           (!key.field().is_repeated() || key.parts.back().item > 0);
    if (one_value && arguments.size() == 2) {
      take_fade(arguments.back());
      arguments.pop_back();
    }
    if (orders_.steps.empty() || !orders_.steps.back().is_edits()) orders_.steps.emplace_back();
    for (Edit& edit : edits_of(key, arguments)) {
      // The service would refuse it too, but by then a fader's last good value may have made way for it.
      if (edit.key.dotted() == "gain_db" && !edit.values.empty()) {
        v1::Settings wanted;
        wanted.set_gain_db(config::to_number(edit.values.front()).value_or(0));
        config::check_max_gain(wanted, max_gain_db_);
      }
      orders_.steps.back().edits.push_back(std::move(edit));
    }
  }

  double max_gain_db_;
  Orders orders_;
  std::optional<double> fade_s_;
};

}  // namespace

Orders orders_of(const std::vector<Message>& messages, double max_gain_db) {
  Reader reader(max_gain_db);
  for (const Message& message : messages) {
    try {
      reader.read(message);
    } catch (const config::Error& failure) {
      throw config::Error(config::excerpt(message.address) + ": " + failure.what());
    }
  }
  return reader.finish();
}

}  // namespace sectord::osc
