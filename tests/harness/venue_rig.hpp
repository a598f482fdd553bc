#pragma once

#include "tests/harness/daemon.hpp"

namespace sectord::harness {

/// jackd, the daemon, and a room that closes the loop between them; see tests/venue/main.cpp.
struct VenueRig {
  VenueRig(const Command& speakers, const Command& arguments, const Command& environment = {})
      : venue(joined({program("../tests/bin/sectord_venue"), "venue"}, speakers)),
        daemon(joined({"--set", "jack.inputs=venue:out_{1..32}", "--set",
                       "jack.outputs=venue:in_{1.." + std::to_string(speakers.size()) + "}"},
                      arguments),
               environment) {
    venue.wait_for_line("The venue is open");
    daemon.wait_for_state(v1::JACK_STATE_RUNNING);
    wait_for("the connections", [&] { return !daemon.warns("venue:"); });
  }

  JackServer jack{{.period_frames = 1024}};
  Process venue;
  Daemon daemon;
};

}  // namespace sectord::harness
