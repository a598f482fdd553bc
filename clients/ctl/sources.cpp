#include <fmt/core.h>

#include "clients/ctl/changes.hpp"

namespace sectord::ctl {

void align_spot(const Options& options) {
  v1::AlignSpotRequest request;
  request.set_spot(options.spot);
  request.set_seconds(options.listening_s);
  make_change<v1::AlignSpotResponse>(request, options, [](const auto& response, const Options& given) {
    return fmt::format("Spot {} is at azimuth {}°, elevation {}°, and {} ms ahead of the microphone.",
                       given.spot, response.spot().azimuth_deg(), response.spot().elevation_deg(),
                       response.spot().delay_ms());
  });
}

void set_head_front(const Options& options) {
  const auto response = connect(options).call<v1::SetHeadFrontResponse>(v1::SetHeadFrontRequest());
  options.json ? print_json(response) : print("The head now faces the front.\n");
}

}  // namespace sectord::ctl
