#pragma once

#include <condition_variable>
#include <exception>
#include <functional>
#include <mutex>
#include <thread>

namespace elastune {

/// A thread that runs one job in parallel with the caller's, and sleeps in between.
class PartnerThread {
 public:
  PartnerThread() : thread_([this] { serve(); }) {}
  ~PartnerThread();
  PartnerThread(const PartnerThread&) = delete;
  PartnerThread& operator=(const PartnerThread&) = delete;

  /// Runs `own` on the calling thread and `partners` on this one, and returns when both have ended. Rethrows
  /// what either throws.
  void runBeside(const std::function<void()>& own, const std::function<void()>& partners);

 private:
  void serve();

  std::mutex mutex_;
  std::condition_variable changed_;
  const std::function<void()>* job_ = nullptr;
  std::exception_ptr failure_;
  bool quit_ = false;
  std::thread thread_;
};

}  // namespace elastune
