#include "core/system/control_group.h"

#include <doctest/doctest.h>

#include <cmath>
#include <fstream>

#include "tests/scratch_folder.h"

using namespace elastune;

namespace {

/// Stands for the kernel's proc/ and sys/.
struct MockKernel : test::ScratchFolder {
  MockKernel(const std::string& groups, const std::string& mounts) {
    write("proc/self/cgroup", groups);
    write("proc/self/mountinfo", "22 1 8:1 / / rw,relatime shared:1 - ext4 /dev/sda1 rw\n" + mounts);
  }

  void set(const std::string& file, const std::string& text) const { write("sys/fs/cgroup/" + file, text); }

  void write(const std::string& file, const std::string& text) const {
    std::filesystem::create_directories((path / file).parent_path());
    std::ofstream(path / file) << text << '\n';
  }
};

constexpr const char* kVersion2Mount = "30 22 0:26 / /sys/fs/cgroup rw shared:4 - cgroup2 cgroup2 rw";

}  // namespace

TEST_CASE("without control groups there is no limit") {
  const test::ScratchFolder empty;
  CHECK(std::isinf(controlGroupCores(empty.path)));
  CHECK(std::isinf(controlGroupRoom(empty.path)));
}

TEST_CASE("the tightest of nested version 2 groups counts") {
  const MockKernel kernel("0::/jobs/my job", kVersion2Mount);
  kernel.set("jobs/my job/cpu.max", "max 100000");
  kernel.set("jobs/my job/memory.max", "max");
  kernel.set("jobs/other/cpu.max", "10000 100000");
  CHECK(std::isinf(controlGroupCores(kernel.path)));
  CHECK(std::isinf(controlGroupRoom(kernel.path)));

  kernel.set("jobs/my job/cpu.max", "200000 50000");
  kernel.set("jobs/my job/memory.max", "5000");
  kernel.set("jobs/my job/memory.stat", "anon 1000\nfile 3000");
  CHECK(controlGroupCores(kernel.path) == 4);
  CHECK(controlGroupRoom(kernel.path) == 4000);

  kernel.set("jobs/cpu.max", "150000 100000");
  kernel.set("jobs/memory.max", "9000");
  kernel.set("jobs/memory.stat", "anon 7000");
  CHECK(controlGroupCores(kernel.path) == 1.5);
  CHECK(controlGroupRoom(kernel.path) == 2000);
}

TEST_CASE("a container's own version 2 group is the top one") {
  const MockKernel kernel("0::/", kVersion2Mount);
  for (const char* unusable : {"", "many", "100000 0"}) {
    kernel.set("cpu.max", unusable);
    CHECK(std::isinf(controlGroupCores(kernel.path)));
  }
  kernel.set("cpu.max", "50000 100000");
  CHECK(controlGroupCores(kernel.path) == 0.5);
  kernel.write("proc/self/cgroup", "0::/../elsewhere");
  CHECK(std::isinf(controlGroupCores(kernel.path)));
}

TEST_CASE("each version 1 controller has its own nested groups") {
  const MockKernel kernel("5:cpuset:/c\n4:memory:/m/n\n3:cpu,cpuacct:/a/b\n0::/",
                          "31 22 0:27 / /sys/fs/cgroup/cpuset rw - cgroup cgroup rw,cpuset\n"
                          "32 22 0:28 / /sys/fs/cgroup/cpu,cpuacct rw - cgroup cgroup rw,cpu,cpuacct\n"
                          "33 22 0:29 / /sys/fs/cgroup/memory rw - cgroup cgroup rw,memory\n"
                          "34 22 0:30 / /sys/fs/cgroup/unified rw - cgroup2 cgroup2 rw");
  kernel.set("cpu,cpuacct/a/b/cpu.cfs_quota_us", "-1");
  kernel.set("cpu,cpuacct/a/b/cpu.cfs_period_us", "100000");
  kernel.set("memory/m/n/memory.limit_in_bytes", "9223372036854771712");
  CHECK(std::isinf(controlGroupCores(kernel.path)));
  CHECK(controlGroupRoom(kernel.path) > 1e18);

  kernel.set("cpu,cpuacct/a/cpu.cfs_quota_us", "250000");
  kernel.set("cpu,cpuacct/a/cpu.cfs_period_us", "100000");
  kernel.set("memory/m/memory.limit_in_bytes", "8000");
  kernel.set("memory/m/memory.stat", "cache 4000\nrss 10\ntotal_cache 4000\ntotal_rss 3000");
  CHECK(controlGroupCores(kernel.path) == 2.5);
  CHECK(controlGroupRoom(kernel.path) == 5000);
}

TEST_CASE("a container mounts only its own part of a version 1 hierarchy") {
  const MockKernel kernel("4:memory:/pods/a b\n3:cpu:/pods/a b/inner",
                          "32 22 0:28 /pods/a\\040b /sys/fs/cgroup/cpu ro - cgroup cgroup rw,cpu\n"
                          "33 22 0:29 /pods/a\\040b /sys/fs/cgroup/memory ro - cgroup cgroup rw,memory");
  kernel.set("cpu/inner/cpu.cfs_quota_us", "300000");
  kernel.set("cpu/inner/cpu.cfs_period_us", "100000");
  kernel.set("memory/memory.limit_in_bytes", "8000");
  kernel.set("memory/memory.stat", "hierarchical_memory_limit 6000\ntotal_rss 1000");
  CHECK(controlGroupCores(kernel.path) == 3);
  CHECK(controlGroupRoom(kernel.path) == 5000);
}
