#include "config/schema/changes.hpp"

#include <gmock/gmock.h>

#include "config/schema/list_edits.hpp"
#include "config/schema/load.hpp"
#include "config/schema/print.hpp"

namespace sectord::config {
namespace {

using testing::ElementsAre;
using Words = std::vector<std::string>;

v1::Settings with(const Words& assignments) { return load_config({}, assignments).settings; }

TEST(Changes, InsideALayoutAreGivenWithTheirValues) {
  v1::Settings before = default_settings();
  for (int i = 0; i < 12; ++i) before.mutable_custom_layout()->add_speakers()->set_azimuth_deg(10 * i);
  v1::Settings after = before;
  after.mutable_custom_layout()->mutable_speakers(2)->set_azimuth_deg(25);
  EXPECT_THAT(describe_changes(before, after),
              ElementsAre("custom_layout.speakers[3].azimuth_deg: 20 -> 25"));
  for (int i = 0; i < 100; ++i) after.mutable_custom_layout()->add_speakers()->set_azimuth_deg(i);
  EXPECT_EQ(describe_changes(before, after).back(), "custom_layout: 61 more changes");
}

TEST(Changes, ACutIsOnlyWhatCannotBeLouder) {
  const std::string area = "direction_gains=[{azimuth_deg: 0, gain_db: -6}]";
  for (const std::string cut :
       {"gain_db=-1", "mute=true", "outputs.3.mute=true", "outputs.3.gain_db=-2", "limiter.ceiling_db=-6",
        "monitor.gain_db=-3", "direction_gains=[{azimuth_deg: 0, gain_db: -9}]"}) {
    EXPECT_TRUE(only_cuts(with({area}), with({area, cut}))) << cut;
    EXPECT_FALSE(only_cuts(with({area, cut}), with({area}))) << cut;
    EXPECT_FALSE(only_cuts(with({area}), with({area, cut, "layout=5.1"}))) << cut;
  }
  EXPECT_FALSE(only_cuts(with({}), with({"limiter.enabled=false"})));
}

/// What `key` becomes if someone who saw `seen` sets it to `wanted`, while it is `present` by now.
std::string merged_list(const std::string& key, const std::string& seen, const std::string& wanted,
                        const std::string& present) {
  Update update{with({key + "=" + wanted}), {key}};
  update.based_on = with({key + "=" + seen});
  return value_text(updated(with({key + "=" + present}), update),
                    *v1::Settings::descriptor()->FindFieldByName(key));
}

TEST(ListEdits, TellTwinsApartByTheirPlaces) {
  const auto spots = std::bind_front(merged_list, "spots");
  const auto plain = [&](const std::string& list) { return spots(list, list, list); };
  EXPECT_EQ(spots("[{}, {}]", "[{gain_db: -6}, {}]", "[{mute: true}, {}]"),
            plain("[{gain_db: -6, mute: true}, {}]"));
  EXPECT_EQ(spots("[{mute: true}, {}]", "[{gain_db: -6, mute: true}, {}]", "[{}, {}]"),
            plain("[{gain_db: -6}, {}]"));
}

TEST(ListEdits, KeepWhatOthersChangedMeanwhile) {
  EXPECT_EQ(merged_list("excluded_capsules", "[]", "[7]", "[3]"), "[3, 7]");
  EXPECT_EQ(merged_list("excluded_capsules", "[7]", "[]", "[3, 7]"), "[3]");
  EXPECT_EQ(merged_list("capsule_trims_db", "[]", "[0, 0, 2]", "[1]"), "[1, 0, 2]");

  const std::string low = "{from_hz: 0, to_hz: 500, order: 1}";
  const std::string high = "{from_hz: 900, to_hz: 2000, order: 2}";
  const std::string higher = "{from_hz: 900, to_hz: 2000, order: 3}";
  const auto orders = std::bind_front(merged_list, "sector_orders");
  const auto list = [](const std::string& first, const std::string& second = "") {
    return "[" + first + (second.empty() ? "" : ", " + second) + "]";
  };
  EXPECT_EQ(orders("[]", list(high), list(low)), list(low, high));
  EXPECT_EQ(orders(list(low, high), list(low, higher), list(high)), list(higher));
  EXPECT_EQ(orders(list(low, high), list(high), list(low, higher)), list(higher));
  EXPECT_EQ(orders(list(low, high), list(high), list(high)), list(high));
  EXPECT_EQ(orders(list(high), list(higher), "[{from_hz: 800, to_hz: 2000, order: 2}]"),
            "[{from_hz: 800, to_hz: 2000, order: 3}]");
  EXPECT_THROW(orders(list(low, high), list(low, higher), list(low)), Conflict);
}

}  // namespace
}  // namespace sectord::config
