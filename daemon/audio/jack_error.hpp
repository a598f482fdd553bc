#pragma once

#include <stdexcept>

namespace sectord::audio {

/// JACK is absent, does not answer, or has refused a request.
class JackError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// The server is there, and has not let the client in.
class ClientRefused : public JackError {
 public:
  using JackError::JackError;
};

class OutOfPorts : public JackError {
 public:
  using JackError::JackError;
};

}  // namespace sectord::audio
