#pragma once

#include <functional>
#include <memory>
#include <string>

#include "sectord/v1/renderer.pb.h"

namespace sectord::ctl {

struct Endpoint {
  std::string server = "127.0.0.1:50051";
  double timeout_s = 20;   ///< For each call that is no stream.
  std::string token_file;  ///< Without one, the token is SECTORD_TOKEN, if that is set.
  bool tls = false;
  std::string ca_file;  ///< Implies `tls`.
};

/// The daemon's API. Every call throws Failure if it does not succeed.
class Connection {
 public:
  /// Returns false to end the stream.
  template <typename Report>
  using Listener = std::function<bool(const Report&)>;

  explicit Connection(const Endpoint& endpoint);
  ~Connection();

  [[nodiscard]] v1::GetStatusResponse status() const;
  [[nodiscard]] v1::GetSettingsResponse settings() const;
  [[nodiscard]] v1::GetConfigResponse whole_config() const;
  [[nodiscard]] v1::UpdateSettingsResponse update(const v1::UpdateSettingsRequest& request) const;
  [[nodiscard]] v1::ListLayoutsResponse layouts() const;
  /// The layout that plays, as a file.
  [[nodiscard]] v1::ExportLayoutResponse export_layout(const std::string& format, bool with_tuning) const;
  [[nodiscard]] v1::ListPresetsResponse presets() const;
  [[nodiscard]] v1::GetPairingResponse pairing(const v1::GetPairingRequest& request) const;
  [[nodiscard]] v1::ListTokensResponse tokens() const;
  [[nodiscard]] v1::RevokeTokenResponse revoke(const v1::RevokeTokenRequest& request) const;
  [[nodiscard]] v1::SavePresetResponse save(const v1::SavePresetRequest& request) const;
  [[nodiscard]] v1::ResetSettingsResponse reset(const v1::ResetSettingsRequest& request) const;
  [[nodiscard]] v1::RecallPresetResponse recall(const v1::RecallPresetRequest& request) const;
  [[nodiscard]] v1::DeletePresetResponse remove(const v1::DeletePresetRequest& request) const;
  [[nodiscard]] v1::PlayTestNoiseResponse play_noise(const v1::PlayTestNoiseRequest& request) const;
  void stop_noise() const;

  void watch(const v1::WatchAnalysisRequest& request,
             const Listener<v1::WatchAnalysisResponse>& listener) const;
  void watch(const v1::WatchMetersRequest& request, const Listener<v1::WatchMetersResponse>& listener) const;
  void watch(const v1::WatchSettingsRequest& request,
             const Listener<v1::WatchSettingsResponse>& listener) const;

 private:
  struct Impl;
  std::unique_ptr<Impl> impl_;
};

}  // namespace sectord::ctl
