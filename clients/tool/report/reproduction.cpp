#include "clients/tool/report/report.hpp"

namespace sectord::tool {
namespace {

using evaluation::CueError;
using evaluation::Image;
using Rendering = evaluation::Survey::Rendering;

/// A line for each way of rendering, from its `values` for each third octave.
template <typename Value>
Markup by_band(const Findings& findings, std::vector<Value> Rendering::*values, double Value::*figure, Axis y,
               double top_hz = 20000) {
  Chart chart{{"Frequency (Hz)", 90, top_hz}, std::move(y), {}, findings.aliasing_marks()};
  const auto add = [&](Line line, const Rendering& rendering) {
    for (std::size_t band = 0; band < evaluation::third_octaves().size(); ++band) {
      const double centre_hz = evaluation::third_octaves()[band].centre_hz;
      if (centre_hz < top_hz) line.points.push_back({centre_hz, (rendering.*values)[band].*figure});
    }
    chart.lines.push_back(std::move(line));
  };
  add({"Parametric", 1}, findings.survey.parametric);
  add({"Linear", 2}, findings.survey.linear);
  add({"Panned", 0, {}, true}, findings.survey.panned);
  chart.fit_y();
  return chart.draw();
}

void add_maps(Page& page, const Findings& findings, const std::string& title, double Image::*figure,
              const ColourScale& scale) {
  const evaluation::Survey& survey = findings.survey;
  for (const auto& [mode, rendering] :
       {std::pair{"parametric", &survey.parametric}, {"linear", &survey.linear}}) {
    std::vector<double> values;
    for (const Image& image : rendering->by_direction) values.push_back(image.*figure);
    const auto [least, most] = std::ranges::minmax(values);
    const SphereMap map{title + " by direction", scale, interpolated(survey.directions, values),
                        speaker_markers(findings.settings.layout, false)};
    page.figure(fmt::format("{} map, {}", title, mode), map.draw(),
                fmt::format("From {} to {}{}.", number_text(least, 1), number_text(most, 1),
                            figure == &Image::level_db ? " dB" : "°"));
  }
}

}  // namespace

void add_reproduction(Page& page, const Findings& findings) {
  page.section(
      "Reproduction",
      fmt::format("Noise from {} directions, one at a time, through the engine in both modes. The curves "
                  "are means over the directions that the layout covers. The maps are means over "
                  "frequency, with the loudspeakers as dots.",
                  findings.survey.directions.size()));
  const SphereMap layout{.description = "The loudspeakers’ directions",
                         .markers = speaker_markers(findings.settings.layout, true)};
  page.figure("Loudspeakers", layout.draw(), "By channel. Subwoofers, trims and distances are left out.");
  page.figure("Level", by_band(findings, &Rendering::by_band, &Image::level_db, {"Level (dB)", -3, 3}),
              "The energy of all loudspeakers against the source’s. A flat line is uncoloured.");
  page.figure("Direction error",
              by_band(findings, &Rendering::by_band, &Image::error_deg, {"Error (°)", 0, 10}),
              "The angle between the source and the energy vector (Moreau, eq. 6).");
  page.figure(
      "Blur", by_band(findings, &Rendering::by_band, &Image::blur_deg, {"Blur (°)", 0, 30}),
      "The arc cosine of the energy vector’s length: as wide as two loudspeakers this far to each side.");
  add_maps(page, findings, "Direction error", &Image::error_deg, {"Error (°)", {2, 5, 10, 15, 25, 45}});
  add_maps(page, findings, "Blur", &Image::blur_deg, {"Blur (°)", {15, 22, 30, 40, 50, 60}});
  add_maps(page, findings, "Level", &Image::level_db, {"Level (dB)", {-12, -6, -1, 1, 3, 6}});
}

void add_ear_cues(Page& page, const Findings& findings) {
  if (findings.survey.panned.cues.empty()) {
    page.section("At the ears",
                 findings.head_name.empty()
                     ? "No head was found. Give one with --head FILE.sofa, or install libmysofa1."
                     : "Left out, as the layout covers too little of the horizon.");
    return;
  }
  page.section(
      "At the ears",
      fmt::format("A head at the centre hears the loudspeakers, and then the source itself (Clapp, section "
                  "4.4). Means over the covered horizon, with the head in {}.",
                  findings.head_name));
  page.figure(
      "ITD error",
      by_band(findings, &Rendering::cues, &CueError::itd_us, {"Error (µs)", 0, 100}, evaluation::kItdLimitHz),
      "The interaural time difference, up to 1.6 kHz. Near the front, 9 µs are about one degree.");
  page.figure("ILD error", by_band(findings, &Rendering::cues, &CueError::ild_db, {"Error (dB)", 0, 4}),
              "The interaural level difference, which counts most above 1.5 kHz.");
}

}  // namespace sectord::tool
