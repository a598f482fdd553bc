#include "daemon/control/history.hpp"

#include <gtest/gtest.h>

#include "config/schema/load.hpp"
#include "config/schema/outputs.hpp"
#include "daemon/control/update_stream.hpp"

namespace sectord::control {
namespace {

using namespace std::chrono_literals;

class Steps : public testing::Test {
 protected:
  void set(const std::vector<std::string>& assignments, Change change = {},
           std::chrono::milliseconds pause = 1s) {
    change.update = config::parse_update(assignments);
    make(change, config::updated(settings, change.update), pause);
  }

  void take(Step step) {
    make({.update = {}, .step = step}, config::updated(history.stepped(step, settings).first, {}), 0s);
  }

  void make(const Change& change, const v1::Settings& next, std::chrono::milliseconds pause) {
    history.record(change, settings, next, now += pause);
    settings = next;
  }

  [[nodiscard]] int steps() const { return history.stored().undo_size(); }

  History history;
  History::Clock::time_point now;
  v1::Settings settings = config::default_settings();
};

TEST_F(Steps, EachKindOfKeyComesBackExactly) {
  std::vector<v1::Settings> states{settings};
  for (const char* assignment :
       {"custom_layout={speakers: [{azimuth_deg: 30}, {azimuth_deg: -30}]}",
        "outputs.2.eq=[{frequency_hz: 100}]", "capsule_trims_db=[1, 2]", "input=ambix", "sector_order=2",
        "input=zm1", "outputs=default", "layout=5.1", "direction_gains=[{azimuth_deg: 9, gain_db: -30}]",
        "limiter.enabled=false", "sector_order=default", "patch.outputs.1.ports=[amp:1]"}) {
    set({assignment});
    states.push_back(settings);
  }
  for (std::size_t i = states.size() - 1; i-- > 0;) {
    take(Step::kUndo);
    EXPECT_EQ(settings.DebugString(), states[i].DebugString());
  }
  EXPECT_THROW(take(Step::kUndo), NothingLeft);
  for (std::size_t i = 1; i < states.size(); ++i) {
    take(Step::kRedo);
    EXPECT_EQ(settings.DebugString(), states[i].DebugString());
  }
  EXPECT_THROW(take(Step::kRedo), NothingLeft);
}

TEST_F(Steps, TheLastHundredAreKeptAndANewChangeEndsRedo) {
  for (int step = 1; step <= 110; ++step) set({"gain_db=-" + std::to_string(step)});
  ASSERT_EQ(steps(), 100);
  for (int step = 0; step < 100; ++step) take(Step::kUndo);
  EXPECT_EQ(settings.gain_db(), -10);
  set({"mute=true"});
  take(Step::kRedo);
  EXPECT_EQ(settings.gain_db(), -11);
  set({"gain_db=-1"});
  EXPECT_THROW(take(Step::kRedo), NothingLeft);
}

TEST_F(Steps, UndoNeverUnmutes) {
  set({"mute=true", "outputs.3.mute=true", "outputs.3.gain_db=-4", "outputs.4.solo=true"});
  take(Step::kUndo);
  EXPECT_TRUE(settings.mute());
  EXPECT_TRUE(config::output_of(settings, 3).mute());
  EXPECT_TRUE(config::output_of(settings, 4).solo());
  EXPECT_EQ(config::output_of(settings, 3).gain_db(), 0);
}

TEST_F(Steps, ASpotsOrBeamsMuteIsNoStepAndOutlastsUndo) {
  set({"spots=[{gain_db: -9}]", "beams=[{gain_db: -9, mute: true}]"});
  set({"spots=[{gain_db: 6}]", "beams=[{gain_db: 6, mute: true}]"});
  set({"spots=[{gain_db: 6, mute: true}]", "beams=[{gain_db: 6}]"});
  EXPECT_EQ(steps(), 2);
  for (const auto& [step, gain_db] : {std::pair{Step::kUndo, -9}, {Step::kRedo, 6}}) {
    take(step);
    EXPECT_EQ(settings.spots(0).gain_db(), gain_db);
    EXPECT_TRUE(settings.spots(0).mute());
    EXPECT_EQ(settings.beams(0).gain_db(), gain_db);
    EXPECT_FALSE(settings.beams(0).mute());
  }
}

TEST_F(Steps, AMuteStaysWithItsSpotWhenARemovedOneComesBack) {
  set({"spots=[{name: Flute}, {name: Harp}]"});
  set({"spots=[{name: Harp}]"});
  set({"spots=[{name: Harp, mute: true}]"});
  take(Step::kUndo);
  ASSERT_EQ(settings.spots_size(), 2);
  EXPECT_FALSE(settings.spots(0).mute());
  EXPECT_TRUE(settings.spots(1).mute());
}

TEST_F(Steps, UndoingARecallMutesTheSpotsThatItOpenedAndOpensNone) {
  set({"spots=[{mute: true}, {}]"});
  Change recall{.update = {}};
  recall.scene = "Act 2";
  set({"spots=[{}, {mute: true}]"}, recall);
  take(Step::kUndo);
  EXPECT_TRUE(settings.spots(0).mute());
  EXPECT_TRUE(settings.spots(1).mute());
}

TEST_F(Steps, ADragIsOneStep) {
  const Change anna{.update = {}, .author = "Anna"};
  for (int step = 1; step <= 50; ++step) set({"mounting.yaw_deg=" + std::to_string(step)}, anna, 10ms);
  EXPECT_EQ(steps(), 1);
  set({"mounting.yaw_deg=60"}, {.update = {}, .author = "Ben"}, 10ms);
  set({"mounting.yaw_deg=70"}, {.update = {}, .author = "Ben"}, 600ms);
  set({"gain_db=-1"}, {.update = {}, .author = "Ben"}, 10ms);
  set({"layout=5.1"}, anna, 10ms);
  set({"layout=7.1"}, anna, 10ms);
  EXPECT_EQ(steps(), 6);
  for (const char* assignment : {"gain_db=-2", "gain_db=-3"})
    set({assignment}, {.update = {}, .gesture = "g"}, 9s);
  EXPECT_EQ(steps(), 7);
  take(Step::kUndo);
  EXPECT_EQ(settings.gain_db(), -1);
  for (int step = 0; step < 6; ++step) take(Step::kUndo);
  EXPECT_EQ(settings.mounting().yaw_deg(), 0);
}

TEST(UpdateStream, IsManyUpdatesInCloseSuccession) {
  const auto streamed = [](std::chrono::milliseconds pause, bool same_client) {
    UpdateStream stream;
    UpdateStream::Clock::time_point now(1h);
    int count = 0;
    for (int update = 0; update < 100; ++update)
      count += static_cast<int>(stream.arrives(std::to_string(same_client ? 0 : update), "", now += pause));
    return count;
  };
  EXPECT_GE(streamed(10ms, false), 95);
  EXPECT_GE(streamed(33ms, true), 95);
  EXPECT_EQ(streamed(33ms, false), 0);
  EXPECT_EQ(streamed(100ms, true), 0);
}

}  // namespace
}  // namespace sectord::control
