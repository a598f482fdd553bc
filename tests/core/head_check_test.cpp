#include "core/output/head_check.hpp"

#include <gmock/gmock.h>

#include "core/plan/plan.hpp"
#include "tests/reference/layouts.hpp"
#include "tests/reference/listening.hpp"

namespace sectord {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

/// A source on the left is `level_db` louder and `lead` samples sooner in the first ear.
ImpulseResponses plain_head(double level_db, int lead, bool (*measured)(Vec3) = nullptr) {
  constexpr int kTaps = 64;
  ImpulseResponses head{48000, 2, kTaps, spiral_grid(400), {}, {}};
  if (measured != nullptr)
    std::erase_if(head.directions, [&](Vec3 direction) { return !measured(direction); });
  for (const Vec3 direction : head.directions) {
    for (const double side : {direction.y / 2, -direction.y / 2}) {
      std::vector<float> taps(kTaps);
      taps[std::lround(32 - side * lead)] = static_cast<float>(std::pow(10, side * level_db / 20));
      head.samples.insert(head.samples.end(), taps.begin(), taps.end());
    }
  }
  return head;
}

TEST(HeadCheck, PassesASphereAndAHeadWithOnlyOneCue) {
  EXPECT_THAT(head_warnings(reference::spherical_head()->responses()), IsEmpty());
  EXPECT_THAT(head_warnings(plain_head(10, 0)), IsEmpty());
  EXPECT_THAT(head_warnings(plain_head(0, 30)), IsEmpty());
}

TEST(HeadCheck, NamesConfusedSides) {
  EXPECT_THAT(head_warnings(plain_head(-10, 0)), ElementsAre(HasSubstr("the head is mirrored")));
  EXPECT_THAT(head_warnings(plain_head(0, -30)), ElementsAre(HasSubstr("the head is mirrored")));
  EXPECT_THAT(head_warnings(plain_head(10, -30)), ElementsAre(HasSubstr("delays are mirrored")));
  EXPECT_THAT(head_warnings(plain_head(0, 0)), ElementsAre(HasSubstr("hardly tell left from right")));
}

TEST(HeadCheck, NamesWhatIsMissingButForgivesTheBottom) {
  const auto warnings = [](bool (*measured)(Vec3)) { return head_warnings(plain_head(10, 30, measured)); };
  EXPECT_THAT(warnings([](Vec3 way) { return elevation_deg(way) > -32; }), IsEmpty());
  EXPECT_THAT(warnings([](Vec3 way) { return way.z > 0; }), ElementsAre(HasSubstr("responses below;")));
  EXPECT_THAT(warnings([](Vec3 way) { return std::abs(way.z) < 0.1; }),
              ElementsAre(HasSubstr("responses above and below;")));
  EXPECT_THAT(warnings([](Vec3 way) { return way.x > 0; }), ElementsAre(HasSubstr("behind")));
  EXPECT_THAT(warnings([](Vec3 way) { return way.y > 0; }), ElementsAre(HasSubstr("to the right")));
}

TEST(HeadCheck, ReachesThePlansSummary) {
  const auto head = std::make_shared<MeasuredResponses>(plain_head(-10, -30));
  for (const Binaural::Use use : {Binaural::Use::kMonitor, Binaural::Use::kAsLayout}) {
    const auto plan = design_plan(
        {.input = Ambisonics{1}, .layout = reference::system_h(), .binaural = {use, head}}, 48000);
    EXPECT_THAT(summary(*plan).warnings, ElementsAre(HasSubstr("mirrored")));
  }
}

}  // namespace
}  // namespace sectord
