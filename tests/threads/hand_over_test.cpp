// The wait-free hand-overs, with a real thread on each side.

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <thread>

#include "core/engine/engine.hpp"
#include "core/handover/frame_ring.hpp"
#include "core/handover/mailbox.hpp"
#include "tests/harness/eventually.hpp"
#include "tests/reference/layouts.hpp"

namespace sectord {
namespace {

using harness::eventually;

constexpr std::uint64_t kValues = 20000;

/// All its words are equal, unless it was read while it was written.
struct Parcel {
  std::array<std::uint64_t, 16> words{};
  std::uint64_t dropped_before = 0;

  [[nodiscard]] bool whole() const { return std::ranges::count(words, words[0]) == std::ssize(words); }
};

TEST(Threads, AMailboxGivesWholeValuesInOrderAndEndsOnTheLast) {
  Mailbox<Parcel> mailbox;
  std::atomic<std::uint64_t> last = 0;
  const std::jthread audio([&](const std::stop_token& stop) {
    for (; !stop.stop_requested(); std::this_thread::yield()) {
      const Parcel* parcel = mailbox.fetch();
      if (parcel == nullptr) continue;
      ASSERT_TRUE(parcel->whole());
      ASSERT_GT(parcel->words[0], last.exchange(parcel->words[0]));
    }
  });
  for (std::uint64_t number = 1; number <= kValues; ++number) {
    Parcel parcel;
    parcel.words.fill(number);
    mailbox.post(parcel);
    if (number % 100 == 0) std::this_thread::yield();
  }
  EXPECT_TRUE(eventually([&] { return last == kValues; }));
}

TEST(Threads, ARingGivesWholeFramesAndCountsEveryLostOne) {
  FrameRing<Parcel> ring(8);
  const std::jthread audio([&](const std::stop_token& stop) {
    for (std::uint64_t number = 1; !stop.stop_requested(); ++number) {
      ring.write([&](Parcel& parcel) { parcel.words.fill(number); });
      if (number % 100 == 0) std::this_thread::yield();
    }
  });
  Parcel parcel;
  for (std::uint64_t last = 0; last < kValues; last = parcel.words[0]) {
    while (!ring.read(parcel)) std::this_thread::yield();
    ASSERT_TRUE(parcel.whole());
    ASSERT_EQ(parcel.words[0], last + parcel.dropped_before + 1);
  }
}

TEST(Threads, AnEnginePlaysWhileOneThreadChangesItAndAnotherReads) {
  const auto plan = [](const std::vector<double>& azimuths_deg) {
    return design_plan({.input = Ambisonics{1}, .layout = reference::horizontal(azimuths_deg)}, 48000);
  };
  const std::array plans{plan({30, -30}), plan({0, 120, -120})};
  Engine engine(plans[1]);
  std::atomic<int> metered_outputs = 0;
  std::atomic<int> analyses = 0;

  const std::jthread audio([&](const std::stop_token& stop) {
    std::array<float, 96> in{};
    std::array<float, 96> out{};
    in[0] = 0.1F;
    const std::array<const float*, 1> inputs{in.data()};
    const std::array outputs{out.data()};
    while (!stop.stop_requested()) {
      engine.process(inputs, outputs, in.size());
      ASSERT_TRUE(std::ranges::all_of(out, [](float sample) { return std::abs(sample) <= 1; }));
    }
  });
  const std::jthread reader([&](const std::stop_token& stop) {
    const auto analysis = std::make_unique<AnalysisFrame>();
    for (MeterFrame meters; !stop.stop_requested(); std::this_thread::yield()) {
      if (engine.read_analysis(*analysis)) ++analyses;
      if (engine.read_meters(meters)) metered_outputs = meters.output_count;
    }
  });

  for (int round = 0; round < 12; ++round) {
    engine.swap(plans[round % 2]);
    engine.set_output({.gain_db = -1.0 * round});
    engine.play_noise({{1, 2}, -30, 0.1, true});
    ASSERT_TRUE(eventually([&] { return engine.settled(); }));
    ASSERT_TRUE(eventually([&] { return metered_outputs == 2 + round % 2; }));
  }
  EXPECT_GT(analyses, 0);
}

}  // namespace
}  // namespace sectord
