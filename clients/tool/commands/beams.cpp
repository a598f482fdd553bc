#include "clients/tool/cli/command.hpp"
#include "clients/tool/cli/engine_job.hpp"

namespace sectord::tool {
namespace {

class Beams final : public Command {
 public:
  void declare(Options& options) override { job_.declare(options); }
  void run() override { job_.run(); }

 private:
  EngineJob job_{kBeamBus};
};

const Registration<Beams> kBeams(
    "beams", "Write a channel for each of the setting beams, or one that follows whoever talks");

}  // namespace
}  // namespace sectord::tool
