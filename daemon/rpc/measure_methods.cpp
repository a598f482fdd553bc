#include "daemon/rpc/changer.hpp"
#include "daemon/rpc/errors.hpp"
#include "daemon/rpc/stream.hpp"

namespace sectord::rpc {
namespace {

using access::Role;

template <typename Request>
v1::Measurement result_for(const Request& request, const control::Measurer& measurer) {
  return measurer.result(request.has_options() ? &request.options() : nullptr);
}

v1::ApplyMeasurementResponse apply_room(const v1::ApplyMeasurementRequest& request, const Caller& caller,
                                        control::Measurer& measurer, Changer& changer) {
  const v1::Measurement result = result_for(request, measurer);
  if (result.speakers().empty())
    throw control::NothingLeft("nothing has been measured since sectord started");
  if (!result.proposal().has_settings())
    throw control::NothingLeft("no room can be made: " + result.proposal().problem());
  control::Change change{.update = {}, .title = "the measured room"};
  change.replacement = std::bind_front(state::with_room, state::room_of(result.proposal().settings()));
  auto response = response_to<v1::ApplyMeasurementResponse>(changer.make(std::move(change), request, caller));
  if (!request.dry_run()) measurer.note_applied(result.options());
  return response;
}

}  // namespace

void add_measure_methods(Methods& methods, const Backend& backend, const std::shared_ptr<Changer>& changer) {
  control::Measurer& measurer = backend.controller.measurer();
  methods.add_stream<v1::MeasureRequest>(
      kRenderer + "Measure", Role::kOperator,
      [&measurer](const auto& request, const Caller& caller, const std::shared_ptr<Call>& call) {
        const auto outbox = std::make_shared<Outbox<v1::MeasureResponse>>(call);
        const auto ended = [outbox](const std::exception_ptr& failure) {
          outbox->end(status_of([&] { failure ? std::rethrow_exception(failure) : void(); }));
        };
        return measurer.start(request, caller.name,
                              {[outbox](const v1::MeasureResponse& news) { outbox->send(news); }, ended});
      });
  methods.add_unary<v1::GetMeasurementRequest>(
      kRenderer + "GetMeasurement", Role::kDisplay,
      [&measurer](const auto& request, const Caller& /*caller*/) {
        v1::GetMeasurementResponse response;
        *response.mutable_measurement() = result_for(request, measurer);
        if (request.with_report() && !response.measurement().speakers().empty())
          response.set_report(config::report_html(response.measurement()));
        return response;
      });
  methods.add_unary<v1::ApplyMeasurementRequest>(
      kRenderer + "ApplyMeasurement", Role::kOperator,
      [&measurer, changer](const auto& request, const Caller& caller) {
        return apply_room(request, caller, measurer, *changer);
      });
}

}  // namespace sectord::rpc
