#include "config/schema/formats/ssr.hpp"

#include <complex>
#include <numbers>

#include "config/schema/text.hpp"

namespace sectord::config {
namespace {

constexpr int kMostInArray = 1024;

struct Point {
  std::complex<double> plan;  // x + iy
  double z = 0;
};

Point position_in(const Value& element) {
  const Value& position = element.at("position");
  const Value* z = position.find("z");
  return {{position.at("x").number(), position.at("y").number()}, z == nullptr ? 0 : z->number()};
}

class SetupReader {
 public:
  explicit SetupReader(Draft& draft) : draft_(draft) {}

  void read(const Value& element) {
    if (element.key == "loudspeaker") {
      read_loudspeaker(element);
    } else if (element.key == "linear_array") {
      read_line(element);
    } else if (element.key == "circular_array") {
      read_circle(element);
    } else if (element.key == "skip") {
      const Value* number = element.find("number");
      channel_ += number == nullptr ? 1 : number->whole_number(1, kMostInArray);
    } else if (element.is_map()) {
      throw LineError(element.line, "unknown element " + excerpt(element.key) +
                                        "; give loudspeaker, linear_array, circular_array or skip");
    }
  }

 private:
  Value& add_speaker(const Value& element, Point point) {
    Value& speaker = draft_.add_speaker(element.line);
    speaker.add_number("channel", channel_++);
    speaker.add_number("x_m", point.plan.real());
    speaker.add_number("y_m", point.plan.imag());
    speaker.add_number("z_m", point.z);
    return speaker;
  }

  void read_loudspeaker(const Value& element) {
    Value& speaker = add_speaker(element, position_in(element));
    if (const Value* name = element.find("name")) speaker.add_text("name", name->text);
    if (const Value* model = element.find("model"); model != nullptr && same_key(model->text, "subwoofer"))
      speaker.add_text("subwoofer", "true");
    if (const Value* delay_s = element.find("delay"))
      speaker.add_number("delay_ms", 1000 * delay_s->number());
    if (const Value* weight = element.find("weight")) draft_.apply_gain(*weight);
  }

  void read_line(const Value& array) {
    const int count = array.at("number").whole_number(2, kMostInArray);
    const Value* second = array.find("second");
    if ((second == nullptr) == (array.find("last") == nullptr))
      throw LineError(array.line, "linear_array: give either <second> or <last>");
    const Point first = position_in(array.at("first"));
    const Point other = position_in(second != nullptr ? *second : array.at("last"));
    for (int i = 0; i < count; ++i) {
      const double share = second != nullptr ? i : i / (count - 1.0);
      add_speaker(array,
                  {first.plan + share * (other.plan - first.plan), std::lerp(first.z, other.z, share)});
    }
  }

  void read_circle(const Value& array) {
    const int count = array.at("number").whole_number(2, kMostInArray);
    const Point first = position_in(array.at("first"));
    const Value* centre_element = array.find("center");
    const Point centre = centre_element == nullptr ? Point{} : position_in(*centre_element);
    // The angles count from the first loudspeaker.
    double step_deg = 360.0 / count;
    if (const Value* second = array.find("second")) {
      step_deg = second->at("angle").at("azimuth").number();
    } else if (const Value* last = array.find("last")) {
      step_deg = last->at("angle").at("azimuth").number() / (count - 1);
    }
    for (int i = 0; i < count; ++i) {
      const std::complex<double> turn = std::polar(1.0, i * step_deg * std::numbers::pi / 180);
      add_speaker(array, {centre.plan + turn * (first.plan - centre.plan), first.z});
    }
  }

  Draft& draft_;
  int channel_ = 1;
};

}  // namespace

bool is_ssr(const Value& document) {
  return document.key == "reproduction_setup" || document.find("reproduction_setup") != nullptr;
}

Draft read_ssr(const Value& document) {
  const Value& setup = document.key == "reproduction_setup" ? document : document.at("reproduction_setup");
  Draft draft;
  if (const Value* header = document.find("header")) {
    draft.describe("name", header->find("name"));
    draft.describe("description", header->find("description"));
  }
  draft.speakers.line = setup.line;
  SetupReader reader(draft);
  for (const Value& element : setup.children) reader.read(element);
  return draft;
}

}  // namespace sectord::config
