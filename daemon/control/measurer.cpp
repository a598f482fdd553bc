#include "daemon/control/measurer.hpp"

#include "config/mapping/core_settings.hpp"
#include "daemon/control/controller.hpp"
#include "daemon/control/log.hpp"

namespace sectord::control {
namespace {

config::Wiring wiring_of(const audio::Connections& connections, const std::string& client) {
  const std::string prefix = client + ":" + std::string(audio::kOutputPrefixes[kSpeakerBus]);
  config::Wiring wiring;
  for (const auto& [from, to] : connections) {
    if (from.starts_with(prefix)) wiring[std::stoi(from.substr(prefix.size()))].push_back(to);
  }
  return wiring;
}

}  // namespace

Measurer::Measurer(Controller& controller) : controller_(controller) {
  controller_.changes().subscribe(*this);
}

Measurer::~Measurer() {
  controller_.changes().unsubscribe(*this);
  stop("sectord is stopping");
}

void Measurer::on_event(const Snapshot& snapshot) {
  interrupt(snapshot.settings.mute() ? "the output was muted" : "the settings were changed");
}

void Measurer::on_close() { interrupt("sectord is stopping"); }

void Measurer::interrupt(const std::string& why) {
  const std::lock_guard lock(mutex_);
  if (run_) run_->stop(why);
}

void Measurer::stop(const std::string& why) {
  std::unique_lock lock(mutex_);
  if (run_) run_->stop(why);
  const std::jthread ending = std::move(thread_);
  lock.unlock();
}

bool Measurer::running() const {
  const std::lock_guard lock(mutex_);
  return run_ != nullptr;
}

std::shared_ptr<void> Measurer::start(v1::MeasureRequest request, const std::string& author, Client client) {
  config::complete_fields(request, "");
  const auto run = std::make_shared<SweepRun>();
  const std::lock_guard lock(mutex_);
  if (run_) throw Inaudible("another measurement is running; stop that first");
  run_ = run;
  log::info("Measuring, for " + author);
  // The last thread has only its client left to tell.
  thread_ = std::jthread([this, run, request, client = std::move(client)] {
    std::exception_ptr failure;
    try {
      measure(*run, request, client.progress);
      log::info("The measurement is done");
    } catch (const std::exception& cause) {
      log::refusal(std::string("No measurement: ") + cause.what());
      failure = std::current_exception();
    }
    std::unique_lock ending(mutex_);
    run_.reset();
    ending.unlock();
    client.ended(failure);
  });
  return {nullptr, [run](void*) { run->stop("its client has left"); }};
}

config::Survey Measurer::present_survey() const {
  std::unique_lock lock(mutex_);
  config::Survey survey = survey_;
  lock.unlock();
  survey.follow(wiring_of(controller_.connections(), controller_.playout().client_name()));
  return survey;
}

void Measurer::measure(SweepRun& run, const v1::MeasureRequest& request, const SweepRun::Progress& progress) {
  const std::shared_ptr<audio::Session> session = controller_.playout().running_session("a measurement");
  const v1::Settings settings = controller_.current().settings;
  if (!controller_.is_live()) throw Inaudible("a take plays in place of the microphone; go live first");
  if (controller_.fade()) throw Inaudible("a fade is running; measure when it has ended");
  session->make_connections();
  config::Survey survey = present_survey();
  const SweepPlan plan = plan_sweeps(request, settings, session->status(), survey);
  PlanSummary needs;
  needs.output_channels = std::ranges::max(plan.paths, {}, &measurement::Path::channel).channel;
  session->add_ports_for(needs);
  const RenderSettings render = config::render_settings(settings);
  const std::vector<int> open_inputs = session->status().unconnected_inputs;
  for (int input = 1; input <= channel_count(render.input); ++input) {
    if (std::ranges::count(open_inputs, input) > std::ranges::count(render.microphone.excluded, input))
      throw Inaudible("in_" + std::to_string(input) +
                      " is connected to nothing; connect the microphone first");
  }
  controller_.playout().play_noise({});
  controller_.playout().wait_until_audible();

  std::vector<measurement::Finding> findings = run.measure(*session, render, plan, progress);
  if (std::ranges::none_of(findings, &measurement::Finding::found))
    throw Inaudible("no loudspeaker was heard; check the patch, the amplifiers and the microphone's gain");
  if (plan.tuned) {
    survey.verified = std::move(findings);
  } else if (request.purpose() == "position") {
    measurement::add_position(survey.findings, survey.positions++, findings);
  } else {
    survey = {.findings = std::move(findings),
              .sample_rate = session->sample_rate(),
              .wiring = wiring_of(session->connections(), controller_.playout().client_name())};
  }
  const std::lock_guard lock(mutex_);
  survey_ = std::move(survey);
  if (request.purpose() == "room") applied_.Clear();
  ++revision_;
}

v1::Measurement Measurer::result(const v1::RoomOptions* options) const {
  std::unique_lock lock(mutex_);
  const v1::RoomOptions chosen = options != nullptr ? *options : applied_;
  lock.unlock();
  return config::describe(present_survey(), controller_.current().settings, chosen);
}

void Measurer::note_applied(const v1::RoomOptions& options) {
  const std::lock_guard lock(mutex_);
  applied_ = options;
  survey_.verified.clear();
  ++revision_;
}

}  // namespace sectord::control
