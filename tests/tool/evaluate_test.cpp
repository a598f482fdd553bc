#include <regex>

#include "tool.hpp"

namespace sectord::harness {
namespace {

class Evaluate : public ToolTest, public testing::WithParamInterface<std::string> {};

TEST_P(Evaluate, RanksTheModesAsThePapersListenersDid) {
  const std::string rows =
      succeed({"evaluate", "--json", "--seconds", "1.5", "--set", "input=" + GetParam()});
  for (const std::string layout : {R"(9\+10\+3)", "politis28"}) {
    const auto misplaced = [&](const std::string& mode) {
      std::smatch found;
      std::regex_search(rows, found,
                        std::regex(std::string(layout)
                                       .append(R"(","scene":"mean","mode":")")
                                       .append(mode)
                                       .append(R"(","misplaced":([0-9.]+))")));
      return std::stod(found[1]);
    };
    // They heard no significant difference between parametric_first and linear_full.
    EXPECT_LT(misplaced("parametric_full"),
              std::min(misplaced("parametric_first"), misplaced("linear_full")));
    EXPECT_GT(misplaced("linear_first"), std::max(misplaced("parametric_first"), misplaced("linear_full")));
    EXPECT_LT(misplaced("parametric_full"), GetParam() == "em32" ? 0.23 : 0.10);
  }
}

INSTANTIATE_TEST_SUITE_P(Inputs, Evaluate, testing::Values("em32", "ambix"),
                         [](const auto& input) { return input.param; });

TEST_F(ToolTest, EvaluateTakesOneLayoutAndRefusesUnknownNames) {
  const std::string table =
      succeed({"evaluate", "--seconds", "0.5", "--scene", "mix_free", "--set", "layout=stereo"});
  EXPECT_THAT(table, testing::HasSubstr("Layout \"0+2+0\""));
  EXPECT_THAT(table, testing::Not(testing::ContainsRegex("politis28|speech_hall|nan")));
  EXPECT_THAT(table, testing::ContainsRegex("worst_chord_db\n +[a-z_]+ +-[0-9.]+ +-[0-9.]+ +-[0-9.]+\n"));
  expect_refusal({"evaluate", "--scene", "cave"}, "give one of speech_hall");
}

}  // namespace
}  // namespace sectord::harness
