#include "tests/reference/venue.hpp"
#include "tool.hpp"

namespace sectord::harness {
namespace {

using namespace reference;
using testing::ContainsRegex;
using testing::HasSubstr;

class Measuring : public ToolTest {};

TEST_F(Measuring, SweepsThatWereRecordedBecomeALayoutAndAReport) {
  succeed({"sweeps", "sweeps.wav", "--channels", "1,3-4"});
  const Channels sweeps = read("sweeps.wav").channels;
  ASSERT_EQ(sweeps.size(), 4U);
  EXPECT_EQ(mean_square(sweeps[1]), 0);
  const Venue venue(Ambisonics{1}, 0.4);
  Channels heard(4, std::vector<float>(sweeps[0].size() + 100'000));
  Venue::add(heard, 77'777, sweeps[2], venue.responses({45, 10, 400}));
  Venue::add(heard, 77'777, sweeps[3], venue.responses({-100, 0, 448, -3, true}));
  add_noise(heard, -60);
  write("heard.wav", {heard});

  const Command measure{"measure", "heard.wav", "--channels", "1,3-4", "--set", "input=ambix"};
  const std::string json = succeed(
      joined(measure, {"--json", "--distance", "3=2", "--layout-out", "room.yaml", "--report", "room.html"}));
  EXPECT_THAT(json, HasSubstr(R"({"speakers":[{"channel":1,"found":false,"azimuth_deg":0,)"));
  EXPECT_THAT(
      json,
      ContainsRegex(
          R"("channel":4,"found":true,"azimuth_deg":-(99\.[5-9]|100)[^}]*"arrival_ms":(1,|1\.00|0\.99)[^}]*"inverted":true)"));
  succeed({"render", "heard.wav", "out.wav", "--set", "input=ambix", "--set", "layout=room.yaml"});
  EXPECT_EQ(read("out.wav").channels.size(), 4U);
  EXPECT_THAT(run({"cat", folder.path("room.html")}).output, HasSubstr("Channel 3"));

  expect_refusal(joined(measure, {"--report", "heard.wav"}), "must end in .html");
  expect_refusal(joined(measure, {"--front", "1"}), "no full-range loudspeaker was found on channel 1");
  expect_refusal({"measure", "heard.wav", "--channels", "1-8", "--set", "input=ambix"}, "too short");
  expect_refusal({"sweeps", "x.wav", "--channels", "1,x"}, "\"x\" is not allowed");
}

}  // namespace
}  // namespace sectord::harness
