#pragma once

#include "core/health/capsule_report.hpp"
#include "daemon/access/access.hpp"
#include "daemon/control/howl_watch.hpp"
#include "daemon/control/playout.hpp"
#include "sectord/v1/status.pb.h"

namespace sectord::rpc {

[[nodiscard]] v1::GetStatusResponse to_message(const control::PlayoutStatus& status,
                                               const CapsuleReport& capsules,
                                               const control::HowlReport& howl);

[[nodiscard]] v1::GetStatusResponse seen_by(access::Role role, v1::GetStatusResponse status);

}  // namespace sectord::rpc
