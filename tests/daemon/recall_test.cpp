// What a preset or a scene leaves as it is.

#include <gtest/gtest.h>

#include "config/schema/load.hpp"
#include "daemon/state/presets.hpp"
#include "daemon/state/scenes.hpp"

namespace sectord::state {
namespace {

v1::Settings with(const std::vector<std::string>& assignments) {
  return config::updated(config::default_settings(), config::parse_update(assignments));
}

TEST(Recall, OfAPresetLeavesTheSpotsMutesAndTheSourcesGains) {
  const v1::Settings next = recalled(with({"spots=[{gain_db: -3}]", "source_gains=[{id: 1, gain_db: 12}]"}),
                                     with({"spots=[{mute: true}]"}));
  EXPECT_EQ(next.spots(0).gain_db(), -3);
  EXPECT_TRUE(next.spots(0).mute());
  EXPECT_EQ(next.source_gains_size(), 0);
}

TEST(Recall, OfASceneOpensItsSpotsButForOneMutedMeanwhile) {
  v1::StoredScene scene;
  *scene.mutable_settings() = with({"spots=[{}, {}]"});
  const auto recall = recalling(scene);
  EXPECT_FALSE(recall(with({"spots=[{mute: true}, {}]"})).spots(0).mute());
  const v1::Settings next = recall(with({"spots=[{mute: true}, {mute: true}]"}));
  EXPECT_FALSE(next.spots(0).mute());
  EXPECT_TRUE(next.spots(1).mute());
}

}  // namespace
}  // namespace sectord::state
