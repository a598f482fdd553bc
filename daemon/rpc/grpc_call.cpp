#include "daemon/rpc/grpc_call.hpp"

#include <google/protobuf/io/gzip_stream.h>
#include <google/protobuf/io/zero_copy_stream_impl_lite.h>

namespace sectord::rpc {
namespace {

grpc::ByteBuffer buffer_of(const std::string& message) {
  const grpc::Slice bytes(message);
  return {&bytes, 1};
}

std::string take_bytes(grpc::ByteBuffer& buffer) {
  std::vector<grpc::Slice> slices;
  std::ignore = buffer.Dump(&slices);
  std::string bytes;
  bytes.reserve(buffer.Length());
  for (const grpc::Slice& slice : slices)
    bytes.append(reinterpret_cast<const char*>(slice.begin()), slice.size());
  buffer.Clear();
  return bytes;
}

/// Stops just past `most_bytes`. gRPC itself would unpack a few kilobytes into gigabytes before any check.
std::string unpacked(std::string bytes, std::size_t most_bytes) {
  // No request starts as gzip or zlib does, with a field 3 of no type or with a field 15.
  if (!bytes.starts_with('\x1f') && !bytes.starts_with('\x78')) return bytes;
  google::protobuf::io::ArrayInputStream packed(bytes.data(), static_cast<int>(bytes.size()));
  google::protobuf::io::GzipInputStream plain(&packed);
  std::string result;
  const void* piece = nullptr;
  for (int size = 0; result.size() <= most_bytes && plain.Next(&piece, &size);)
    result.append(static_cast<const char*>(piece), size);
  return result.size() > most_bytes || plain.ZlibErrorCode() == Z_STREAM_END ? result : bytes;
}

}  // namespace

std::shared_ptr<Call> GrpcCall::start(Head head, std::unique_ptr<Incoming> incoming,
                                      std::function<void()> trust, std::shared_ptr<void> busy) {
  std::shared_ptr<GrpcCall> call(new GrpcCall(std::move(head)));
  call->incoming_ = std::move(incoming);
  call->trust_ = std::move(trust);
  call->busy_ = std::move(busy);
  call->incoming_->ended = [call](bool /*ok*/) {
    call->ended_ = true;
    call->busy_.reset();
    if (const auto notify = std::exchange(call->notify_, nullptr)) notify();
  };
  return call;
}

Tag* GrpcCall::tag(Tag done) {
  const auto owner = std::make_shared<Tag>();
  *owner = [owner, self = shared_from_this(), done = std::move(done)](bool ok) { done(ok); };
  return owner.get();
}

void GrpcCall::read(std::size_t most_bytes, std::function<void(std::optional<std::string>)> taken) {
  const std::lock_guard lock(mutex_);
  if (is_over()) return;
  incoming_->stream.Read(&request_, tag([this, most_bytes, taken = std::move(taken)](bool ok) {
    std::unique_lock inner(mutex_);
    if (is_over()) return;
    inner.unlock();
    taken(ok ? std::optional(unpacked(take_bytes(request_), most_bytes)) : std::nullopt);
  }));
}

void GrpcCall::write(std::string message, std::function<void()> written) {
  const std::lock_guard lock(mutex_);
  if (is_over()) return;
  writing_ = true;
  incoming_->stream.Write(buffer_of(message), tag([this, written = std::move(written)](bool ok) {
                            std::unique_lock inner(mutex_);
                            writing_ = false;
                            if (status_) return send_status();
                            inner.unlock();
                            if (ok && !ended_) written();
                          }));
}

void GrpcCall::finish(const grpc::Status& status, std::optional<std::string> last_message) {
  const std::lock_guard lock(mutex_);
  if (is_over()) return;
  status_ = status;
  last_message_ = std::move(last_message);
  if (!writing_) send_status();
}

void GrpcCall::send_status() {
  if (ended_ || !status_) return;
  Tag* sent = tag([](bool /*ok*/) {});
  if (last_message_) {
    incoming_->stream.WriteAndFinish(buffer_of(*last_message_), {}, *status_, sent);
  } else {
    incoming_->stream.Finish(*status_, sent);
  }
}

}  // namespace sectord::rpc
