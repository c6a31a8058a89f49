#include "core/system/files.h"

#include <cerrno>
#include <charconv>
#include <system_error>

#include "core/base/error.h"
#include "core/system/native.h"

namespace elastune {
namespace {

namespace fs = std::filesystem;

/// A link keeps pointing at the file.
fs::path linkTarget(const fs::path& path) {
  std::error_code ignored;
  const fs::path resolved = fs::weakly_canonical(path, ignored);
  return resolved.empty() ? path : resolved;
}

fs::path draftFor(const fs::path& target, long process, int attempt) {
  return target.parent_path() / (".elastune-" + std::to_string(process) + "-" + std::to_string(attempt));
}

#if defined(_WIN32)

int lastError() { return static_cast<int>(GetLastError()); }

/// Returns 0 or the system's error.
int replace(const fs::path& path, std::string_view bytes) {
  constexpr size_t kMostAtOnce = 1 << 30;
  const fs::path target = linkTarget(path);
  fs::path draft;
  HANDLE file = INVALID_HANDLE_VALUE;
  for (int attempt = 0; file == INVALID_HANDLE_VALUE; ++attempt) {
    draft = draftFor(target, static_cast<long>(GetCurrentProcessId()), attempt);
    file = CreateFileW(draft.c_str(), GENERIC_WRITE, 0, nullptr, CREATE_NEW, FILE_ATTRIBUTE_NORMAL, nullptr);
    if (file == INVALID_HANDLE_VALUE && lastError() != ERROR_FILE_EXISTS) return lastError();
  }
  int error = 0;
  for (DWORD written = 0; error == 0 && !bytes.empty(); bytes.remove_prefix(written)) {
    if (WriteFile(file, bytes.data(), static_cast<DWORD>(std::min(bytes.size(), kMostAtOnce)), &written,
                  nullptr) == 0)
      error = lastError();
  }
  if (error == 0 && FlushFileBuffers(file) == 0) error = lastError();
  CloseHandle(file);
  if (error == 0) error = renameFile(draft, target).value();
  if (error != 0) DeleteFileW(draft.c_str());
  return error;
}

#else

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

/// The descriptor that `path` names, as /dev/stdout, /dev/fd/3 and links to them do, or -1.
int descriptorNamed(fs::path path) {
  constexpr int kMostLinks = 40;
  std::error_code error;
  path = fs::absolute(path, error);
  for (int links = 0; !error && links < kMostLinks; ++links) {
    if (fs::equivalent(path.parent_path(), "/dev/fd", error)) {
      const std::string name = path.filename().string();
      int descriptor = -1;
      return std::from_chars(name.data(), name.data() + name.size(), descriptor).ptr ==
                     name.data() + name.size()
                 ? descriptor
                 : -1;
    }
    path = path.parent_path() / fs::read_symlink(path, error);
  }
  return -1;
}

int replace(const fs::path& path, std::string_view bytes) {
  if (const int descriptor = descriptorNamed(path); descriptor >= 0) {  // it may be appending to a file
    const int copy = fcntl(descriptor, F_DUPFD_CLOEXEC, 0);
    return copy < 0 ? errno : writeAll(copy, bytes, false);
  }
  struct stat old {};
  const bool exists = stat(path.c_str(), &old) == 0;
  if (exists && !S_ISREG(old.st_mode)) {  // a pipe or a device is written to, never replaced
    const int file = open(path.c_str(), O_WRONLY | O_CLOEXEC);
    return file < 0 ? errno : writeAll(file, bytes, false);
  }
  if (exists && access(path.c_str(), W_OK) != 0) return errno;
  const fs::path target = linkTarget(path);
  fs::path draft;
  int file = -1;
  for (int attempt = 0; file < 0; ++attempt) {
    draft = draftFor(target, getpid(), attempt);
    file = open(draft.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    if (file < 0 && errno != EEXIST) return errno;
  }
  if (exists) fchmod(file, old.st_mode);
  int error = writeAll(file, bytes, true);
  if (error == 0 && rename(draft.c_str(), target.c_str()) != 0) error = errno;
  if (error != 0) unlink(draft.c_str());
  return error;
}

#endif

}  // namespace

void writeFileAtomically(const fs::path& path, std::string_view bytes) {
  if (const int error = replace(path, bytes); error != 0) {
    throw InputError(path.string() + ": cannot be written: " + std::system_category().message(error) + ".");
  }
}

std::error_code renameFile(const fs::path& from, const fs::path& to) {
#if defined(_WIN32)
  constexpr DWORD kLongestPause = 1024;  // ms
  for (DWORD pause = 1;; pause *= 2) {
    if (MoveFileExW(from.c_str(), to.c_str(), MOVEFILE_REPLACE_EXISTING | MOVEFILE_WRITE_THROUGH) != 0)
      return {};
    const int error = lastError();
    const bool held =
        error == ERROR_ACCESS_DENIED || error == ERROR_SHARING_VIOLATION || error == ERROR_LOCK_VIOLATION;
    if (!held || pause > kLongestPause) return {error, std::system_category()};
    Sleep(pause);
  }
#else
  std::error_code error;
  fs::rename(from, to, error);
  return error;
#endif
}

std::shared_ptr<void> lockFolder(const fs::path& folder) {
#if defined(_WIN32)
  // A file beside it that only one can write to, and that goes with its handle. One inside would keep the
  // folder from being removed.
  std::error_code ignored;
  if (!fs::is_directory(folder, ignored)) return nullptr;
  HANDLE handle = CreateFileW((folder.native() + L".lock").c_str(), GENERIC_WRITE, 0, nullptr, OPEN_ALWAYS,
                              FILE_FLAG_DELETE_ON_CLOSE, nullptr);
  if (handle == INVALID_HANDLE_VALUE) return nullptr;
  return {handle, CloseHandle};
#else
  const int descriptor = open(folder.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  if (descriptor < 0) return nullptr;
  const std::shared_ptr<int> owner(new int(descriptor), [](const int* held) {
    close(*held);
    delete held;
  });
  return flock(descriptor, LOCK_EX | LOCK_NB) == 0 ? owner : nullptr;
#endif
}

}  // namespace elastune
