#include "clients/tool/cli/command.hpp"
#include "clients/tool/cli/engine_job.hpp"

namespace sectord::tool {
namespace {

class Encode final : public Command {
 public:
  void declare(Options& options) override { job_.declare(options); }
  void run() override { job_.run(); }

 private:
  EngineJob job_{kAmbixBus};
};

const Registration<Encode> kEncode("encode", "Encode a recording to AmbiX, aligned and as long");

}  // namespace
}  // namespace sectord::tool
