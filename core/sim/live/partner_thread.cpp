#include "core/sim/live/partner_thread.h"

namespace elastune {
namespace {

std::exception_ptr attempt(const std::function<void()>& job) {
  try {
    job();
    return nullptr;
  } catch (...) {
    return std::current_exception();
  }
}

}  // namespace

PartnerThread::~PartnerThread() {
  {
    const std::scoped_lock lock(mutex_);
    quit_ = true;
  }
  changed_.notify_all();
  thread_.join();
}

void PartnerThread::runBeside(const std::function<void()>& own, const std::function<void()>& partners) {
  std::unique_lock lock(mutex_);
  job_ = &partners;
  lock.unlock();
  changed_.notify_all();
  const std::exception_ptr ownFailure = attempt(own);
  lock.lock();
  changed_.wait(lock, [this] { return job_ == nullptr; });
  if (ownFailure || failure_) std::rethrow_exception(ownFailure ? ownFailure : failure_);
}

void PartnerThread::serve() {
  std::unique_lock lock(mutex_);
  for (;;) {
    changed_.wait(lock, [this] { return quit_ || job_ != nullptr; });
    if (quit_) return;
    lock.unlock();
    std::exception_ptr failure = attempt(*job_);
    lock.lock();
    failure_ = std::move(failure);
    job_ = nullptr;
    changed_.notify_all();
  }
}

}  // namespace elastune
