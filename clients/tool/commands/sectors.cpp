#include <fmt/core.h>

#include "clients/tool/cli/command.hpp"
#include "clients/tool/cli/engine_job.hpp"

namespace sectord::tool {
namespace {

class Sectors final : public Command {
 public:
  void declare(Options& options) override { job_.declare(options); }
  void run() override {
    job_.run([](const PlanSummary& design) {
      std::string table = "channel  azimuth_deg  elevation_deg";
      int channel = 0;
      for (const Vec3 direction : design.sector_directions)
        table += fmt::format("\n{:7}  {:11.2f}  {:13.2f}", ++channel, azimuth_deg(direction),
                             elevation_deg(direction));
      tell(table);
    });
  }

 private:
  EngineJob job_{kSectorBus};
};

const Registration<Sectors> kSectors("sectors",
                                     "Split a recording into sector signals, and list their directions");

}  // namespace
}  // namespace sectord::tool
