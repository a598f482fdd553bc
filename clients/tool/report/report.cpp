#include "clients/tool/report/report.hpp"

#include "clients/tool/cli/stop.hpp"

namespace sectord::tool {

using evaluation::kFineFraming;

namespace {

evaluation::Purity purity_in(Mode mode, RenderSettings settings) {
  stop_if_asked();
  settings.mode = mode;
  return evaluation::purity(settings, 1);
}

}  // namespace

Findings::Findings(RenderSettings render_settings, const std::optional<Head>& head)
    : settings(std::move(render_settings)),
      plan(summary(*design_plan(settings, kFineFraming.sample_rate))),
      front(settings, kFineFraming),
      head_name(head ? head->name : ""),
      survey(evaluation::survey(settings, head ? &head->responses : nullptr, stop_if_asked)),
      parametric_purity(purity_in(Mode::kParametric, settings)),
      linear_purity(purity_in(Mode::kLinear, settings)) {}

std::vector<Mark> Findings::aliasing_marks() const {
  if (array() == nullptr) return {};
  return {{aliasing_hz(*array()), "aliasing"}};
}

Page report_page(const Findings& findings) {
  const std::string input = findings.array() != nullptr
                                ? findings.array()->name
                                : fmt::format("Ambisonics of order {}", input_order(findings.settings.input));
  Page page(
      fmt::format("{} on {}", input, findings.settings.layout.name),
      "A sectord report on the input, its encoding and its reproduction. Calculated at 48 kHz for plane "
      "waves, without noise or a room.");
  for (const std::string& warning : findings.plan.warnings) page.warning(warning);
  for (const auto add :
       {add_summary, add_capsules, add_encoder, add_orders, add_sectors, add_reproduction, add_ear_cues})
    add(page, findings);
  page.section("Sources",
               "Moreau et al. for the encoder’s measures, Zotter and Frank for the filter bank, Hold et al. "
               "for the sectors, and Clapp et al. for the decoder and the ear cues. The sectord manual’s "
               "page on the method names the papers.");
  return page;
}

double curve_hz(int index) { return evaluation::curve_bins()[index] * kFineFraming.bin_hz(); }

std::vector<Point> curve(const std::function<double(int)>& value) {
  std::vector<Point> points(evaluation::curve_bins().size());
  for (int index = 0; index < std::ssize(points); ++index) points[index] = {curve_hz(index), value(index)};
  return points;
}

Line order_line(int order, std::vector<Point> points) {
  return {fmt::format("Order {}", order), order, std::move(points)};
}

const char* pattern_name(Pattern pattern) {
  if (pattern == Pattern::kMaxRe) return "max-rE";
  return pattern == Pattern::kCardioid ? "cardioid" : "max-DI";
}

}  // namespace sectord::tool
