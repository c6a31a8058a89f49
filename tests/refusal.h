#pragma once

#include <doctest/doctest.h>

#include <string>

#include "core/base/error.h"

namespace elastune::test {

/// Checks that `action` throws an InputError whose message holds `expected`.
template <class Action>
void checkRefusal(const Action& action, const std::string& expected) {
  std::string message = "nothing was refused";
  try {
    action();
  } catch (const InputError& error) {
    message = error.what();
  }
  INFO("message: ", message, "\nexpected in it: ", expected);
  CHECK(message.find(expected) != std::string::npos);
}

}  // namespace elastune::test
