#pragma once

#include <deque>
#include <map>

#include "core/sphere/direction.hpp"
#include "daemon/osc/edit.hpp"

namespace sectord::osc {

/// ADM-OSC 1.0's objects, as the spots of the same numbers. Values beyond a range are clamped. All throw
/// config::Error.
class AdmObjects {
 public:
  /// One message for each object that its address names, which may be a pattern.
  [[nodiscard]] static std::vector<Message> spelt_out(const Message& message, const v1::Settings& present);

  [[nodiscard]] std::vector<Edit> edits(const Message& message, const v1::Settings& present);
  [[nodiscard]] Message answer(const std::string& address, const v1::Settings& present);

 private:
  /// All that ADM says of a place. A spot keeps only the direction.
  struct Object {
    void set_cartesian(Vec3 adm);
    void set_polar();

    std::map<std::string, double> values{{"dist", 1}, {"dref", 1}};
    std::pair<double, double> spot_deg{NAN, NAN};  ///< The spot's direction, as last seen.
    std::deque<std::pair<double, double>> sent_deg{};
  };

  [[nodiscard]] Object& object(int number, const v1::Settings& present);

  std::map<int, Object> objects_;
};

}  // namespace sectord::osc
