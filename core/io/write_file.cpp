#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <system_error>

#include "core/base/error.h"
#include "core/io/text_file.h"

namespace elastune {
namespace {

namespace fs = std::filesystem;

/// Writes and closes. Returns 0 or an errno.
int writeAll(int file, std::string_view bytes, bool flush) {
  int error = 0;
  while (error == 0 && !bytes.empty()) {
    const ssize_t written = write(file, bytes.data(), bytes.size());
    if (written >= 0) bytes.remove_prefix(written);
    if (written < 0 && errno != EINTR) error = errno;
  }
  if (error == 0 && flush && fsync(file) != 0 && errno != EINVAL) error = errno;
  return close(file) != 0 && error == 0 ? errno : error;
}

int replace(const fs::path& path, std::string_view bytes) {
  struct stat old {};
  const bool exists = stat(path.c_str(), &old) == 0;
  if (exists && !S_ISREG(old.st_mode)) {  // a pipe or a device is written to, never replaced
    const int file = open(path.c_str(), O_WRONLY | O_CLOEXEC);
    return file < 0 ? errno : writeAll(file, bytes, false);
  }
  if (exists && access(path.c_str(), W_OK) != 0) return errno;
  std::error_code ignored;
  const fs::path resolved = fs::weakly_canonical(path, ignored);  // a link keeps pointing at the file
  const fs::path& target = resolved.empty() ? path : resolved;
  fs::path draft;
  int file = -1;
  for (int attempt = 0; file < 0; ++attempt) {
    draft = target.parent_path() / (".elastune-" + std::to_string(getpid()) + "-" + std::to_string(attempt));
    file = open(draft.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    if (file < 0 && errno != EEXIST) return errno;
  }
  if (exists) fchmod(file, old.st_mode);
  int error = writeAll(file, bytes, true);
  if (error == 0 && rename(draft.c_str(), target.c_str()) != 0) error = errno;
  if (error != 0) unlink(draft.c_str());
  return error;
}

}  // namespace

void writeFileAtomically(const fs::path& path, std::string_view bytes) {
  if (const int error = replace(path, bytes); error != 0) {
    throw InputError(path.string() + ": cannot be written: " + std::generic_category().message(error) + ".");
  }
}

}  // namespace elastune
