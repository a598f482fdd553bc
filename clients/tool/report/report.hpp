#pragma once

#include <functional>
#include <optional>
#include <string>

#include "clients/tool/cli/pages.hpp"
#include "core/evaluation/purity.hpp"
#include "core/evaluation/survey.hpp"
#include "core/plan/front_end.hpp"
#include "core/plan/plan.hpp"

namespace sectord::tool {

struct Head {
  std::string name;
  ImpulseResponses responses;
};

/// All that the report's sections draw on.
struct Findings {
  /// Takes seconds. Throws std::invalid_argument if the settings cannot be rendered.
  Findings(RenderSettings render_settings, const std::optional<Head>& head);

  [[nodiscard]] const Array* array() const { return std::get_if<Array>(&settings.input); }
  [[nodiscard]] bool follows_noise_boost() const {
    return settings.microphone.encoding != Encoding::kZotter || settings.microphone.cut_on_hz.empty();
  }
  /// The aliasing frequency, if there is one.
  [[nodiscard]] std::vector<Mark> aliasing_marks() const;

  RenderSettings settings;
  PlanSummary plan;
  FrontEnd front;
  std::string head_name;  ///< Empty without a head.
  evaluation::Survey survey;
  evaluation::Purity parametric_purity, linear_purity;
};

[[nodiscard]] Page report_page(const Findings& findings);

// The sections, in their order. Each leaves out what does not apply.

void add_summary(Page& page, const Findings& findings);
void add_capsules(Page& page, const Findings& findings);
void add_encoder(Page& page, const Findings& findings);
void add_orders(Page& page, const Findings& findings);
void add_sectors(Page& page, const Findings& findings);
void add_reproduction(Page& page, const Findings& findings);
void add_ear_cues(Page& page, const Findings& findings);

// What the sections share.

/// `value` takes an index into evaluation::curve_bins.
[[nodiscard]] std::vector<Point> curve(const std::function<double(int)>& value);
[[nodiscard]] double curve_hz(int index);
/// An order has the same colour in every chart.
[[nodiscard]] Line order_line(int order, std::vector<Point> points);
[[nodiscard]] const char* pattern_name(Pattern pattern);

}  // namespace sectord::tool
