#pragma once

#include <stdexcept>

namespace elastune {

/// Something that the user supplied cannot be used. The message names the file, line or field and the cause,
/// and is shown as it is.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace elastune
