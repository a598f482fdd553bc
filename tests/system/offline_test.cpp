// The daemon and sectortool give the same sound.

#include <gtest/gtest.h>

#include <filesystem>

#include "core/math/decibels.hpp"
#include "sound_files.hpp"
#include "tests/harness/daemon.hpp"

namespace sectord::harness {
namespace {

TEST(Sound, ARealRecordingComesOutOfJackAsItDoesOffline) {
  const std::string source = SECTORD_SOURCE_DIR "/../shared/data/recordings/beach_em32.wav";
  if (!std::filesystem::exists(source)) GTEST_SKIP() << source << " is absent";
  const Folder folder;
  const Outcome rendered = run({program("sectortool"), "render", source, folder.path("offline.wav")});
  ASSERT_EQ(rendered.exit_code, 0) << rendered.output;
  const Channels offline = read_sound_file(folder.path("offline.wav"));
  const std::size_t frames = offline.front().size();

  // A long period starts the recording at the same point in the engine's cycle of hops as a file does.
  Rig rig({.period_frames = 8192});
  const auto latency = static_cast<std::size_t>(rig.daemon.client.status().latency_frames());
  rig.probe.play(read_sound_file(source), Probe::Repeat::kOnce);
  rig.probe.advance(frames + latency);
  const Channels live = rig.probe.recording();

  ASSERT_EQ(offline.size(), live.size());
  Channels difference = offline;
  for (std::size_t channel = 0; channel < live.size(); ++channel) {
    for (std::size_t frame = 0; frame < frames; ++frame)
      difference[channel][frame] -= live[channel][frame + latency];
  }
  const double level_db = power_to_db(power(offline, 0, frames));
  const double difference_db = power_to_db(power(difference, 0, frames));
  std::cout << "level " << level_db << " dB, difference " << difference_db << " dB\n";
  EXPECT_GT(level_db, -80);
  EXPECT_LT(difference_db, level_db - 60);
}

}  // namespace
}  // namespace sectord::harness
