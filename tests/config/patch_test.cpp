#include "config/schema/changes.hpp"
#include "config/schema/print.hpp"
#include "support.hpp"

namespace sectord::config {
namespace {

using testing::ElementsAre;

TEST(Patch, AnUpdateChangesOnlyItsChannelsAndEntriesAreSorted) {
  const v1::Settings first =
      assigned({"patch.outputs.7.ports=[a:1, '', a:1, b:1]", "patch.inputs.1.ports=''"});
  const v1::Settings second = assigned({"patch.outputs.2={ports: 'c:{1..2}'}"}, first);
  ASSERT_EQ(second.patch().outputs_size(), 2);
  EXPECT_EQ(second.patch().outputs(0).channel(), 2);
  EXPECT_THAT(second.patch().outputs(0).ports(), ElementsAre("c:1", "c:2"));
  EXPECT_THAT(second.patch().outputs(1).ports(), ElementsAre("a:1", "b:1"));
  EXPECT_THAT(second.patch().inputs(0).ports(), ElementsAre(""));
  EXPECT_EQ(to_json(load_text(to_yaml(second)).settings), to_json(second));

  for (const std::string reset : {"patch.outputs.2=default", "patch.outputs.2.ports=[]"})
    EXPECT_EQ(to_json(assigned({reset}, second)), to_json(first)) << reset;
  EXPECT_EQ(assigned({"patch.outputs=default"}, second).patch().inputs_size(), 1);
  EXPECT_EQ(to_json(assigned({"patch=default"}, second)), to_json(default_settings()));
}

TEST(Patch, ResetsInsideAnEntryHaveItsWholeKey) {
  const v1::Settings before = assigned({"patch.outputs.2.ports=a:1", "outputs.2.gain_db=-3"});
  const v1::Settings after = assigned({"patch.outputs=[{channel: 2, ports: default}]"}, before);
  EXPECT_EQ(to_json(after), to_json(assigned({"outputs.2.gain_db=-3"})));
}

TEST(Patch, ChangesAreNamedByChannelAndAreNoCuts) {
  const v1::Settings before = assigned({"patch.outputs.2.ports=a:1"});
  const v1::Settings after = assigned({"patch.outputs.2.ports=a:2", "gain_db=-6"}, before);
  EXPECT_THAT(describe_changes(before, after),
              ElementsAre("gain_db: 0 -> -6", R"(patch.outputs.2.ports: ["a:1"] -> ["a:2"])"));
  EXPECT_THAT(describe_changes(default_settings(), before),
              ElementsAre(R"(patch.outputs.2.ports: [] -> ["a:1"])"));
  EXPECT_FALSE(only_cuts(before, after));
  EXPECT_FALSE(only_cuts(before, default_settings()));
  EXPECT_TRUE(only_cuts(before, assigned({"gain_db=-6"}, before)));
}

TEST(Patch, RefusalsNameTheKey) {
  expect_refusals(
      [](const std::string& assignment) { return assigned({assignment}); },
      {{"patch.outputs.3.ports=playback_1", "patch.outputs.3.ports: \"playback_1\" is not a JACK port"},
       {"patch.outputs.0.ports=a:1", "patch.outputs.channel"},
       {"patch.inputs=[{ports: [a:1]}]", "patch.inputs.channel: is missing"},
       {"patch.inputs=[{channel: 1, port: a:1}]", "patch.inputs.1: unknown key"},
       {"patch.inputs=[{channel: 1, ports: 'a:{1..600}'}, {channel: 2, ports: 'a:{1..600}'}]",
        "more than 1024 connections"}});
}

}  // namespace
}  // namespace sectord::config
