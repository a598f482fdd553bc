#pragma once

#include <memory>

#include "config/schema/fields.hpp"
#include "daemon/osc/packet.hpp"

/// The addresses that record and play.
namespace sectord::osc {

[[nodiscard]] bool is_transport_address(const std::string& address);

/// Null for the release of a button. Throws config::Error.
[[nodiscard]] std::shared_ptr<const config::Message> transport_request(const Message& message);

}  // namespace sectord::osc
