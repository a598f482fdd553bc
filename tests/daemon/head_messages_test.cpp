#include "daemon/osc/head_messages.hpp"

#include <gtest/gtest.h>

namespace sectord::osc {
namespace {

void expect_head(const Message& message, const Mounting& expected) {
  const Mounting angles = HeadMessages().read(message).value_or(Turn()).angles();
  EXPECT_NEAR(angles.yaw_deg, expected.yaw_deg, 1e-3) << message.address;
  EXPECT_NEAR(angles.pitch_deg, expected.pitch_deg, 1e-3) << message.address;
  EXPECT_NEAR(angles.roll_deg, expected.roll_deg, 1e-3) << message.address;
}

// SPARTA turns the scene against the angles, and SceneRotator with them. Both have pitch about y, to the
// left.
TEST(HeadMessages, HaveEachProgramsSigns) {
  const double cosine = std::cos(radians(15));
  const double sine = std::sin(radians(15));
  expect_head({"/adm/lis/ypr", {10.0, 20.0, 30.0}}, {.yaw_deg = 10, .pitch_deg = 20, .roll_deg = 30});
  expect_head({"/ypr", {10.0, 20.0, 30.0}}, {.yaw_deg = 10, .pitch_deg = -20, .roll_deg = 30});
  expect_head({"/quaternion", {cosine, 0.0, 0.0, sine}}, {.yaw_deg = 30});
  expect_head({"/SceneRotator/yaw", {30.0}}, {.yaw_deg = -30});
  expect_head({"/SceneRotator/ypr", {0.0, 30.0, 0.0}}, {.pitch_deg = 30});
  expect_head({"/SceneRotator/quaternions", {2 * cosine, 2 * sine, 0.0, 0.0}}, {.roll_deg = -30});
}

TEST(HeadMessages, RefuseWhatIsNoPose) {
  for (const Message& message :
       {Message{"/quaternion", {0.0, 0.0, 0.0, 0.0}}, {"/ypr", {1.0}}, {"/yaw", {NAN}}})
    EXPECT_THROW(std::ignore = HeadMessages().read(message), std::invalid_argument) << message.address;
}

}  // namespace
}  // namespace sectord::osc
