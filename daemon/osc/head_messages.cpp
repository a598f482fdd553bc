#include "daemon/osc/head_messages.hpp"

#include <algorithm>

#include "daemon/osc/arguments.hpp"

namespace sectord::osc {
namespace {

constexpr std::string_view kSceneRotator = "/SceneRotator";
constexpr std::array<std::string_view, 3> kAngleNames{"/yaw", "/pitch", "/roll"};

template <std::size_t kCount>
std::array<double, kCount> numbers_of(const Message& message) {
  expect(message.arguments.size() == kCount, std::to_string(kCount) + (kCount > 1 ? " numbers" : " number"));
  std::array<double, kCount> numbers{};
  for (std::size_t i = 0; i < kCount; ++i)
    numbers[i] = number_within(message.arguments[i], -1e30, 1e30, "a number");
  return numbers;
}

}  // namespace

std::optional<Turn> HeadMessages::read(const Message& message) {
  if (message.address == "/adm/lis/ypr" && !message.arguments.empty()) {
    std::array angles = numbers_of<3>(message);
    for (double& angle : angles) angle = std::clamp(angle, -180.0, 180.0);
    return Turn::of({.yaw_deg = angles[0], .pitch_deg = angles[1], .roll_deg = angles[2]});
  }
  const bool turns_scene = message.address.starts_with(kSceneRotator);
  const std::string_view name =
      std::string_view(message.address).substr(turns_scene ? kSceneRotator.size() : 0);
  Turn turn;
  if (name == (turns_scene ? "/quaternions" : "/quaternion")) {
    const auto [w, x, y, z] = numbers_of<4>(message);
    turn = Turn{w, {x, y, z}}.unit();
    expect(std::isfinite(turn.cosine), "a quaternion that is not all zeros");
  } else if (const auto* angle = std::ranges::find(kAngleNames, name);
             angle != kAngleNames.end() || name == "/ypr") {
    if (name == "/ypr") angles_deg_ = numbers_of<3>(message);
    if (name != "/ypr") angles_deg_[angle - kAngleNames.begin()] = numbers_of<1>(message)[0];
    // Both turn by the right hand about z, y and x, so their pitch is downward.
    turn = Turn::of({.yaw_deg = angles_deg_[0], .pitch_deg = -angles_deg_[1], .roll_deg = angles_deg_[2]});
  } else {
    return std::nullopt;
  }
  return turns_scene ? turn.inverse() : turn;
}

}  // namespace sectord::osc
