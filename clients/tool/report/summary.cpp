#include <fmt/format.h>

#include "clients/tool/report/report.hpp"
#include "core/layout/speakers.hpp"

namespace sectord::tool {
namespace {

/// `names` are in the order of the enumeration.
template <typename Choice>
std::string name_of(Choice choice, const std::vector<std::string>& names) {
  return names.at(static_cast<std::size_t>(choice));
}

std::vector<Page::Row> input_rows(const Findings& findings) {
  const RenderSettings& settings = findings.settings;
  const MicrophoneSettings& microphone = settings.microphone;
  std::vector<Page::Row> rows;
  if (const Array* array = findings.array()) {
    rows = {{"Array",
             fmt::format("{} capsules, {} sphere of radius {} mm", array->capsules.size(),
                         name_of(array->baffle, {"rigid", "open"}), number_text(1000 * array->radius_m))},
            {"Encoder", fmt::format("{}, order {}",
                                    name_of(microphone.encoding,
                                            {"Tikhonov", "Zotter’s filter bank", "From measured responses"}),
                                    findings.front.order)},
            {"Noise boost", findings.follows_noise_boost() ? number_text(settings.noise_boost_db) + " dB"
                                                           : "set by the cut-on frequencies"},
            {"Aliasing", "above " + frequency_text(aliasing_hz(*array))}};
    if (!microphone.excluded.empty())
      rows.push_back({"Excluded capsules", fmt::format("{}", fmt::join(microphone.excluded, ", "))});
  } else {
    rows = {{"Input", name_of(std::get<Ambisonics>(settings.input).format, {"AmbiX", "ACN, N3D", "FuMa"})}};
  }
  const Mounting& mounting = microphone.mounting;
  std::string stance = name_of(mounting.position, {"Upright", "Upside down", "End-fire"});
  for (const auto& [name, angle_deg] :
       {std::pair{"yaw", mounting.yaw_deg}, {"pitch", mounting.pitch_deg}, {"roll", mounting.roll_deg}}) {
    if (angle_deg != 0) stance += fmt::format(", {} {}°", name, number_text(angle_deg));
  }
  rows.push_back({"Mounting", stance});
  return rows;
}

void add_setup(Page& page, const Findings& findings) {
  const RenderSettings& settings = findings.settings;
  std::vector<Page::Row> rows = input_rows(findings);
  const std::size_t panned = panned_speakers(settings.layout).size();
  const std::size_t subwoofers = settings.layout.speakers.size() - panned;
  rows.push_back({"Loudspeakers", subwoofers == 0 ? std::to_string(panned)
                                                  : fmt::format("{}, and {} for bass", panned, subwoofers)});
  rows.push_back({"Mode", fmt::format("{}, {} profile, {:.1f} ms of delay",
                                      name_of(settings.mode, {"Parametric", "Linear"}),
                                      name_of(settings.profile, {"studio", "live"}),
                                      1000.0 * findings.plan.latency_frames / findings.plan.sample_rate)});
  if (settings.parametric_blend < 1)
    rows.push_back({"Parametric blend", number_text(settings.parametric_blend)});
  if (settings.source_separation < 1)
    rows.push_back({"Source separation", number_text(settings.source_separation)});
  rows.push_back({"Linear decoder",
                  name_of(settings.decoder, {"AllRAD", "Mode matching"}) + ", " +
                      name_of(settings.decoder_weighting, {"dual-band", "basic", "max-rE", "in-phase"})});
  page.table("Set-up", {}, rows);
}

void add_results(Page& page, const Findings& findings) {
  const evaluation::Survey& survey = findings.survey;
  std::vector<Page::Row> rows{{"Direction error"}, {"Blur"}, {"Level"}};
  if (!survey.panned.cues.empty()) rows.insert(rows.end(), {{"ITD error"}, {"ILD error"}});
  for (const auto* rendering : {&survey.parametric, &survey.linear, &survey.panned}) {
    const evaluation::Image image = evaluation::mean(rendering->by_band);
    rows[0].push_back(number_text(image.error_deg, 1) + "°");
    rows[1].push_back(number_text(image.blur_deg, 1) + "°");
    rows[2].push_back(number_text(image.level_db, 1) + " dB");
    if (rendering->cues.empty()) continue;
    const evaluation::CueError cues = evaluation::mean_over_bands(rendering->cues);
    rows[3].push_back(number_text(cues.itd_us, 0) + " µs");
    rows[4].push_back(number_text(cues.ild_db, 1) + " dB");
  }
  page.table(
      "One source, on average", {"", "Parametric", "Linear", "Panned"}, rows,
      fmt::format("Means over the third octaves from 100 Hz to 16 kHz, and over the {:.0f}% of the sphere "
                  "where panning comes within 10° of a source that is not turned down by 20 dB. “Panned” "
                  "is the source itself on this layout, without a microphone.",
                  100 * survey.covered_share));
}

void add_purity(Page& page, const Findings& findings) {
  std::vector<Page::Row> rows{{"One tone, at worst"}, {"Chords, on average"}, {"Chords, at worst"}};
  for (const evaluation::Purity& purity : {findings.parametric_purity, findings.linear_purity}) {
    rows[0].push_back(number_text(purity.tone_db, 0) + " dB");
    rows[1].push_back(number_text(purity.chord_db, 0) + " dB");
    rows[2].push_back(number_text(purity.worst_chord_db, 0) + " dB");
  }
  page.table(
      "Purity of held notes", {"", "Parametric", "Linear"}, rows,
      "What the loudspeakers play at other frequencies than the notes’, against the whole. Lower is cleaner. "
      "A chord’s notes come from different directions, and an array’s capsules differ by 0.5 dB.");
}

}  // namespace

void add_summary(Page& page, const Findings& findings) {
  page.section("Summary");
  add_setup(page, findings);
  add_results(page, findings);
  add_purity(page, findings);
}

}  // namespace sectord::tool
