#include "core/health/capsule_report.hpp"

#include <array>
#include <functional>

#include "core/health/ranges_text.hpp"

namespace sectord {
namespace {

constexpr const char* kNoSignal = "no signal on any capsule; is the microphone connected and powered?";

struct Fault {
  CapsuleState state;
  const char* text;
  Symptom symptom = Symptom::kNone;

  [[nodiscard]] bool is_in(const CapsuleHealth& health) const {
    return health.state == state && health.symptom == symptom;
  }
};
constexpr std::array kFaults{Fault{CapsuleState::kDead, "dead"},
                             Fault{CapsuleState::kDead, "drowned in hiss", Symptom::kHiss},
                             Fault{CapsuleState::kDead, "dropping out", Symptom::kDropouts},
                             Fault{CapsuleState::kMismatched, "badly mismatched"},
                             Fault{CapsuleState::kInverted, "inverted in polarity"}};

/// What is worth a warning, but is no reason to exclude a capsule.
struct Trouble {
  bool CapsuleHealth::*present;
  const char* text;
  const char* ended;
};
constexpr std::array kTroubles{
    Trouble{&CapsuleHealth::clipping, "clipping", "no longer clipping"},
    Trouble{&CapsuleHealth::rumbling, "rumbling, as from wind or hum", "no longer rumbling"},
    Trouble{&CapsuleHealth::mispatched,
            "probably patched in the wrong order; check the cables and connections",
            "no longer patched in the wrong order"}};

using Test = std::function<bool(int capsule, const CapsuleHealth& health)>;

std::vector<int> capsules_where(const CapsuleReport& report, const Test& test) {
  std::vector<int> capsules;
  for (int capsule = 1; capsule <= std::ssize(report.health.capsules); ++capsule) {
    if (test(capsule, report.health.capsules[capsule - 1])) capsules.push_back(capsule);
  }
  return capsules;
}

/// Adds "capsule 3 is `what`" if any capsule passes the test.
void tell(std::vector<std::string>& lines, const CapsuleReport& report, const std::string& what,
          const Test& test) {
  const std::vector<int> capsules = capsules_where(report, test);
  if (capsules.empty()) return;
  const bool one = capsules.size() == 1;
  lines.push_back((one ? "capsule " : "capsules ") + ranges_text(capsules) + (one ? " is " : " are ") + what);
}

}  // namespace

std::vector<int> CapsuleReport::harmful() const {
  return capsules_where(*this, [this](int capsule, const CapsuleHealth& own) {
    return is_fault(own.state) && !is_excluded(capsule);
  });
}

std::vector<std::string> warnings(const CapsuleReport& report) {
  if (report.health.no_signal) return {kNoSignal};
  std::vector<std::string> lines;
  for (const Fault& fault : kFaults) {
    for (const bool excluded : {false, true}) {
      tell(lines, report, std::string(fault.text) + (excluded ? ", and excluded" : ""),
           [&](int capsule, const CapsuleHealth& health) {
             return fault.is_in(health) && report.is_excluded(capsule) == excluded;
           });
    }
  }
  for (const Trouble& trouble : kTroubles) {
    tell(lines, report, trouble.text,
         [&](int /*capsule*/, const CapsuleHealth& health) { return health.*trouble.present; });
  }
  if (!report.why_not_excluded.empty()) lines.push_back(report.why_not_excluded);
  return lines;
}

CapsuleNews news_between(const CapsuleReport& before, const CapsuleReport& after) {
  const auto was = [&](int capsule) {
    return capsule <= std::ssize(before.health.capsules) ? before.health.capsules[capsule - 1]
                                                         : CapsuleHealth{};
  };
  std::vector<std::string> bad;
  std::vector<std::string> good;
  if (after.health.no_signal && !before.health.no_signal) bad.emplace_back(kNoSignal);
  for (const Fault& fault : kFaults) {
    tell(bad, after, fault.text, [&](int capsule, const CapsuleHealth& now) {
      return fault.is_in(now) && !fault.is_in(was(capsule));
    });
  }
  for (const Trouble& trouble : kTroubles) {
    tell(bad, after, trouble.text, [&](int capsule, const CapsuleHealth& now) {
      return now.*trouble.present && !(was(capsule).*trouble.present);
    });
    tell(good, after, trouble.ended, [&](int capsule, const CapsuleHealth& now) {
      return !after.health.no_signal && !(now.*trouble.present) && was(capsule).*trouble.present;
    });
  }
  if (!after.why_not_excluded.empty() && after.why_not_excluded != before.why_not_excluded)
    bad.push_back(after.why_not_excluded);

  for (const bool excluded : {false, true}) {
    tell(good, after, excluded ? "healthy again, and still excluded" : "healthy again",
         [&](int capsule, const CapsuleHealth& now) {
           return now.state == CapsuleState::kOk && is_fault(was(capsule).state) &&
                  after.is_excluded(capsule) == excluded;
         });
  }
  return {bad, good};
}

}  // namespace sectord
