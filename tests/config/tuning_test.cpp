// Exports with the tuning of `outputs`.

#include "config/schema/tuning.hpp"

#include "config/schema/layouts.hpp"
#include "config/schema/outputs.hpp"
#include "layout_support.hpp"

namespace sectord::config {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

class Tuning : public testing::Test {
 protected:
  [[nodiscard]] std::string exported(const v1::Settings& settings) const {
    v1::Layout layout = active_layout(settings);
    static_cast<void>(add_tuning(layout, settings));
    return "layout=" + folder.write("tuned.yaml", export_layout(layout, "yaml"));
  }

  const Folder folder;
  const v1::Settings room =
      assigned({"layout=" + folder.write("room.yaml", R"(
- {azimuth_deg: 30, gain_db: -1, delay_ms: 2, invert: true, eq: [{frequency_hz: 100, gain_db: -3}]}
- {azimuth_deg: -30})"),
                "outputs.1={gain_db: -2.5, delay_ms: 3, invert: true, eq: [{frequency_hz: 900, gain_db: 2}]}",
                "outputs.2.gain_db=-4"});
};

TEST_F(Tuning, AddsToTheLayoutsOwn) {
  const v1::Settings loaded = assigned({exported(room), "outputs=default"}, room);
  const v1::Speaker& left = loaded.custom_layout().speakers(0);
  EXPECT_EQ(left.gain_db(), -3.5);
  EXPECT_EQ(left.delay_ms(), 5);
  EXPECT_FALSE(left.invert());
  ASSERT_EQ(left.eq_size(), 2);
  EXPECT_EQ(left.eq(1).frequency_hz(), 900);
  EXPECT_EQ(loaded.custom_layout().speakers(1).gain_db(), -4);
  EXPECT_THAT(output_warnings(loaded), ElementsAre());
  EXPECT_THAT(reloaded_tuning(room, loaded), ElementsAre());
}

TEST_F(Tuning, LoadedOnTopOfOutputsItGetsAWarning) {
  const v1::Settings doubled = assigned({exported(room)}, room);
  EXPECT_THAT(output_warnings(doubled), ElementsAre(HasSubstr("channel 2, so it counts twice")));
  EXPECT_THAT(reloaded_tuning(room, doubled), ElementsAre(HasSubstr("channel 1, so it counts twice")));
  EXPECT_THAT(output_warnings(room), ElementsAre());
  EXPECT_THAT(reloaded_tuning(room, room), ElementsAre());
}

TEST_F(Tuning, WhatAnExportDropsIsNamed) {
  EXPECT_THAT(tuning_left_out(room), ElementsAre(HasSubstr("channels 1, 2 are left out")));
  EXPECT_THAT(tuning_left_out(assigned({"outputs.1.mute=true"})), ElementsAre());
  v1::Layout layout = active_layout(room);
  EXPECT_THAT(export_losses(layout, "yaml"), ElementsAre());
  EXPECT_THAT(export_losses(layout, "iem"),
              ElementsAre(HasSubstr("delay of channel 1"), HasSubstr("polarity of channel 1"),
                          HasSubstr("eq of channel 1")));
  EXPECT_THAT(
      add_tuning(
          layout,
          assigned({"outputs.1.gain_db=-60", "outputs.2.mute=true", "bass_management.enabled=true"}, room)),
      ElementsAre(HasSubstr("outputs=default"), HasSubstr("no mute or solo"), HasSubstr("no bass_management"),
                  HasSubstr("add up to -61 dB")));
  EXPECT_EQ(layout.speakers(0).gain_db(), -60);
}

}  // namespace
}  // namespace sectord::config
