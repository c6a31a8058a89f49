#pragma once

#include <map>
#include <string>
#include <vector>

namespace elastune {

// Exit statuses.
constexpr int kDone = 0;
constexpr int kNotConverged = 1;
constexpr int kBadInput = 2;

struct Option {
  std::string name;   ///< "SCENE" for a positional argument, or "--steps"
  std::string value;  ///< what the help calls the option's value, "N"; empty for a flag
  std::string help;
  bool optional = false;  ///< whether a positional argument may be left out
  bool repeats = false;   ///< whether an option may be given several times

  bool isPositional() const { return !name.starts_with('-'); }
};

/// What the user typed, by Option::name. The accessors throw InputError, naming the option, if it is absent
/// or its value is unusable.
class Arguments {
 public:
  void set(const std::string& name, const std::vector<std::string>& values) { values_[name] = values; }

  bool has(const std::string& name) const { return values_.contains(name); }
  const std::string& text(const std::string& name) const;
  /// Of an option that repeats; none if it is absent.
  std::vector<std::string> texts(const std::string& name) const;
  int integer(const std::string& name, int low, int high) const;
  /// Separated by commas.
  std::vector<double> numbers(const std::string& name) const;

 private:
  std::map<std::string, std::vector<std::string>> values_;
};

struct Command {
  std::string name;
  std::string summary;
  std::vector<Option> options;
  std::string footer;  ///< ends the help; usually an example
  /// Returns the exit status. Throws InputError.
  int (*run)(const Arguments&) = nullptr;
};

/// Every command, in the order of the help. A new one is a file in this folder and an entry in command.cpp.
const std::vector<Command>& commands();

// Options that several commands take.
Option jsonOption();
Option materialOption(const std::string& name = "MATERIAL");
Option refineOption();
Option unitOption();
/// Reads that option. Throws InputError.
bool wantsMegapascals(const Arguments& arguments);
Option sceneOption();

}  // namespace elastune
