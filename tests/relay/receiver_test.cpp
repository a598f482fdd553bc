// When the receiver starts its bridge again. A script prints what zita-n2j does, as the real one cannot be
// led into each of these states at will.

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <csignal>

#include "relay_script.hpp"

namespace sectord::harness {
namespace {

using testing::HasSubstr;
using testing::Not;

constexpr const char* kSynced =
    "Waiting for info packet...\nFrom 192.0.2.2 : 32 chan, 48000 Hz\nReceiving.\n";

std::string reports(const std::vector<int>& buffered_frames) {
  std::string lines;
  for (const int frames : buffered_frames)
    lines += " 47   -5.561  1.000030   " + std::to_string(frames) + "\n";
  return lines;
}

class Receiver : public testing::Test {
 protected:
  /// The first bridge prints `lines` and then runs `ending`. A second one says so and ends.
  Command with_bridge(const std::string& lines, const std::string& ending) {
    std::ignore = folder_.write("lines", lines);
    const std::string bridge = folder_.write("zita-n2j", R"sh(#!/bin/sh
      cd "$(dirname "$0")"
      [ -e lines ] || { echo second bridge; exit 0; }
      cat lines && rm lines
    )sh" + ending);
    std::filesystem::permissions(bridge, std::filesystem::perms::owner_all);
    return relay_command("receive", {"PATH=" + folder_.path("") + ":/usr/bin:/bin", "LISTEN=127.0.0.1:9400"});
  }

  void expect_restart(const std::string& lines, const std::string& cause,
                      const std::string& ending = "exec sleep 100") {
    EXPECT_THAT(
        run(with_bridge(kSynced + lines, ending)).output,
        testing::AllOf(HasSubstr("Receiving."), HasSubstr(cause), testing::EndsWith("second bridge\n")));
  }

  Folder folder_;
};

TEST_F(Receiver, StartsABridgeAgainWhoseBufferStaysEmpty) {
  expect_restart(reports({3600, -6000, -9000, -8950, -8900}), "too late");
}

TEST_F(Receiver, DoesNotLetABridgePauseForTenSeconds) {
  expect_restart(reports({3600}) + "Waiting for 10.0 seconds...\n", "lost the sender's clock");
}

TEST_F(Receiver, ReplacesABridgeThatHangs) {
  expect_restart(reports({3600}), "stopped reporting", "trap '' INT; exec sleep 100");
}

TEST_F(Receiver, LeavesTheBridgeAloneThroughLatePacketsAndCuts) {
  const std::string late_packets = reports({3600, -20, -30, 3500, -10, -40, 3600});
  const std::string short_cut = reports({-900, -12900, -24900, -36900, -38000, 3600});
  const std::string long_cut =
      reports({-8400, -20400, -32400, -44400}) + "Transmitter terminated.\nWaiting for info packet...\n";
  const Outcome outcome = run(with_bridge(kSynced + late_packets + short_cut + long_cut, "sleep 4; exit 7"));
  EXPECT_THAT(outcome.output, Not(HasSubstr("starts again")));
  EXPECT_THAT(outcome.output, Not(HasSubstr("1.000030")));
  EXPECT_EQ(outcome.exit_code, 7);  // The unit starts it again from here.
}

TEST_F(Receiver, EndsItsBridgeSoThatItCanLeaveJack) {
  Process receiver(
      with_bridge("", "trap 'echo left JACK >&2; exit' INT; echo ready; while :; do sleep 0.05; done"));
  receiver.wait_for_line("ready");
  receiver.signal(SIGTERM);
  receiver.wait();
  EXPECT_THAT(receiver.output(), HasSubstr("left JACK"));
}

}  // namespace
}  // namespace sectord::harness
