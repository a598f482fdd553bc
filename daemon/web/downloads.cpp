#include "daemon/web/downloads.hpp"

#include <fstream>

namespace sectord::web {

struct Downloads::Transfer {
  std::filesystem::path path;
  std::shared_ptr<Exchange> exchange;
  std::ifstream file{};
};

void Downloads::send(const std::filesystem::path& file, const std::shared_ptr<Exchange>& exchange) {
  exchange->trust();
  send_next(std::make_shared<Transfer>(Transfer{file, exchange}));
}

void Downloads::send_next(const std::shared_ptr<Transfer>& transfer) {
  const bool posted = readers_.post([this, transfer] {
    auto& [path, exchange, file] = *transfer;
    if (!file.is_open()) file.open(path, std::ios::binary);
    Response piece{200, std::string(256 << 10, '\0'), "application/octet-stream"};
    piece.body.resize(file.read(piece.body.data(), std::ssize(piece.body)).gcount());
    if (!file.is_open()) return exchange->reply({404, "The take cannot be read.\n"});
    // The last piece must not be empty, as that would end the chunks twice.
    if (file.peek() == EOF) return exchange->reply(std::move(piece));
    exchange->send_part(std::move(piece), [this, transfer] { send_next(transfer); });
  });
  if (!posted) transfer->exchange->reply({503, "Too many downloads are under way.\n"});
}

}  // namespace sectord::web
