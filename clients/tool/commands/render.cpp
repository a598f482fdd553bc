#include "clients/tool/cli/command.hpp"
#include "clients/tool/cli/engine_job.hpp"

namespace sectord::tool {
namespace {

class Render final : public Command {
 public:
  void declare(Options& options) override { job_.declare(options); }
  void run() override { job_.run(); }

 private:
  EngineJob job_{kSpeakerBus};
};

const Registration<Render> kRender("render",
                                   "Render a recording to loudspeaker signals, aligned and as long");

}  // namespace
}  // namespace sectord::tool
