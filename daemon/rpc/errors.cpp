#include "daemon/rpc/errors.hpp"

#include "config/schema/list_edits.hpp"
#include "daemon/access/access.hpp"
#include "daemon/control/controller.hpp"
#include "daemon/state/files.hpp"
#include "daemon/state/named_files.hpp"

namespace sectord::rpc {

using grpc::StatusCode;

grpc::Status status_of(const std::function<void()>& call) {
  try {
    call();
    return grpc::Status::OK;
  } catch (const std::invalid_argument& failure) {
    return {StatusCode::INVALID_ARGUMENT, failure.what()};
  } catch (const Refusal& failure) {
    return {failure.code, failure.what()};
  } catch (const access::NoSuchToken& failure) {
    return {StatusCode::NOT_FOUND, failure.what()};
  } catch (const config::Conflict& failure) {
    return {StatusCode::ABORTED, failure.what()};
  } catch (const control::TooMany& failure) {
    return {StatusCode::RESOURCE_EXHAUSTED, failure.what()};
  } catch (const control::Outdated& failure) {
    return {StatusCode::ABORTED, failure.what()};
  } catch (const control::Inaudible& failure) {
    return {StatusCode::FAILED_PRECONDITION, failure.what()};
  } catch (const control::Interrupted& failure) {
    return {StatusCode::FAILED_PRECONDITION, failure.what()};
  } catch (const control::Busy& failure) {
    return {StatusCode::FAILED_PRECONDITION, failure.what()};
  } catch (const control::NothingLeft& failure) {
    return {StatusCode::FAILED_PRECONDITION, failure.what()};
  } catch (const control::TooHeavy& failure) {
    return {StatusCode::RESOURCE_EXHAUSTED, failure.what()};
  } catch (const audio::OutOfPorts& failure) {
    return {StatusCode::RESOURCE_EXHAUSTED, failure.what()};
  } catch (const audio::JackError& failure) {
    return {StatusCode::UNAVAILABLE, failure.what()};
  } catch (const state::NoSuchName& failure) {
    return {StatusCode::NOT_FOUND, failure.what()};
  } catch (const state::NameTaken& failure) {
    return {StatusCode::ALREADY_EXISTS, failure.what()};
  } catch (const state::DiskError& failure) {
    return {StatusCode::RESOURCE_EXHAUSTED, failure.what()};
  } catch (const state::Unreadable& failure) {
    return {StatusCode::DATA_LOSS, failure.what()};
  } catch (const std::exception& failure) {
    return {StatusCode::INTERNAL, failure.what()};
  }
}

}  // namespace sectord::rpc
