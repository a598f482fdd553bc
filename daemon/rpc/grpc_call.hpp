#pragma once

#include <grpcpp/generic/async_generic_service.h>

#include <atomic>
#include <memory>
#include <mutex>

#include "daemon/rpc/call.hpp"

namespace sectord::rpc {

/// Every tag on the completion queue is one of these. It is emptied as it is run, which frees what it holds.
using Tag = std::function<void(bool ok)>;

/// What gRPC fills in for the next call.
struct Incoming {
  Incoming() { context.AsyncNotifyWhenDone(&ended); }

  grpc::GenericServerContext context;
  grpc::GenericServerAsyncReaderWriter stream{&context};
  Tag ended;
};

class GrpcCall final : public Call, public std::enable_shared_from_this<GrpcCall> {
 public:
  /// It keeps itself alive until gRPC ends it, and `busy` for as long. `trust` is as Call's.
  static std::shared_ptr<Call> start(Head head, std::unique_ptr<Incoming> incoming,
                                     std::function<void()> trust, std::shared_ptr<void> busy);

  void read(std::size_t most_bytes, std::function<void(std::optional<std::string>)> taken) override;
  void write(std::string message, std::function<void()> written) override;
  void finish(const grpc::Status& status, std::optional<std::string> last_message) override;
  [[nodiscard]] bool abandoned() const override { return ended_; }
  void trust() override { trust_(); }
  void on_end(std::function<void()> notify) override { notify_ = std::move(notify); }

 private:
  using Call::Call;

  [[nodiscard]] bool is_over() const { return ended_ || status_.has_value(); }
  [[nodiscard]] Tag* tag(Tag done);
  void send_status();

  std::unique_ptr<Incoming> incoming_;
  std::function<void()> trust_, notify_;
  std::shared_ptr<void> busy_;
  grpc::ByteBuffer request_;
  std::atomic<bool> ended_ = false;

  std::mutex mutex_;  // Guards the rest, and the start of each operation.
  bool writing_ = false;
  std::optional<grpc::Status> status_;
  std::optional<std::string> last_message_;
};

}  // namespace sectord::rpc
