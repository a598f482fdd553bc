#include <sstream>

#include "tool.hpp"

namespace sectord::harness {
namespace {

using testing::AllOf;
using testing::ContainsRegex;
using testing::HasSubstr;
using testing::Not;

class LayoutTool : public ToolTest {
 protected:
  [[nodiscard]] std::string text_of(const std::string& name) const {
    std::ostringstream text;
    text << std::ifstream(folder.path(name)).rdbuf();
    return text.str();
  }

  const std::string hall = folder.write("hall.yaml", R"(name: "<script>Hall & {co}"
speakers:
  - {name: "</title><b>L", channel: 1, azimuth_deg: 30, distance_m: 4}
  - {name: R, channel: 2, azimuth_deg: 330, distance_m: 4, gain_db: -1.5}
  - {name: Far, channel: 9, azimuth_deg: -30, distance_m: 12}
)");
};

TEST_F(LayoutTool, ListsTheLoudspeakersAndWarnsOfPoorCoverage) {
  EXPECT_THAT(
      succeed({"layout", hall}),
      AllOf(HasSubstr("3 loudspeakers on 9 channels"),
            ContainsRegex(
                "2  R +-30.0° +0.0° +4.00 m +-1.5 dB +-11.0 dB, 23.32 ms +shares its direction with 9"),
            HasSubstr("no loudspeaker behind, to the left, to the right or above")));
  for (const char* name : {"22.2", "7.1.4"})
    EXPECT_THAT(succeed({"layout", name}), Not(HasSubstr("warning")));
}

TEST_F(LayoutTool, DrawsWithNamesAsText) {
  succeed({"layout", hall, "--draw", "hall.html", "--draw", "hall.svg"});
  for (const char* name : {"hall.html", "hall.svg"}) {
    EXPECT_THAT(text_of(name), AllOf(HasSubstr("&#60;script&#62;Hall &#38; {co}"), Not(HasSubstr("<script")),
                                     Not(HasSubstr("<b>")), Not(HasSubstr("nan")), HasSubstr(">2+<")));
  }
  for (const char* part :
       {"<h3>Plan<", "<h3>Direction error, parametric<", "<h3>Level, linear<", "poor coverage"})
    EXPECT_THAT(text_of("hall.html"), HasSubstr(part));
  succeed({"layout", "5.1", "--draw", "plain.html"});
  EXPECT_THAT(text_of("plain.html"), Not(HasSubstr("<h3>Plan<")));
}

TEST_F(LayoutTool, ExportsWhatReadsBack) {
  const std::string listing = succeed({"layout", hall, "--export", "copy.yaml", "--export", "copy.json"});
  EXPECT_EQ(succeed({"layout", "copy.yaml"}), listing);
  EXPECT_THAT(text_of("copy.json"), HasSubstr("LoudspeakerLayout"));
  EXPECT_THAT(succeed({"layout", "copy.json"}), ContainsRegex("\n +9 .* -30.0° +0.0° +12.00 m"));
}

TEST_F(LayoutTool, WarnsOfWhatAnExportCannotHold) {
  const std::string late = folder.write("late.yaml", "[{azimuth_deg: 30}, {azimuth_deg: -30, delay_ms: 3}]");
  EXPECT_THAT(succeed({"layout", late, "--export", "a.json"}),
              HasSubstr("cannot hold the delay of channel 2"));
  EXPECT_THAT(succeed({"layout", late, "--export", "a.yaml"}), Not(HasSubstr("cannot hold")));
}

TEST_F(LayoutTool, RefusesABadLayoutOrPath) {
  expect_refusal({"layout", "none.yaml", "--draw", "a.html"}, "none.yaml");
  expect_refusal({"layout", "7.1.5"}, "7.1.4");
  expect_refusal({"layout", "5.1", "--draw", "a.png"}, ".html, .htm or .svg");
  expect_refusal({"layout", "5.1", "--export", "a.wav"}, ".yaml, .yml or .json");
  expect_refusal({"layout", hall, "--export", "hall.yaml"}, "own file");
}

}  // namespace
}  // namespace sectord::harness
