// Reads memory figures without allocating, since memory may have run out.
#include "support/resources.h"

#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <time.h>
#include <unistd.h>

enum {
  STATUS_SIZE = 4096,
  KILOBYTE = 1024,
};

static uint64_t read_status(const char *key) {
  char text[STATUS_SIZE] = {0};
  int descriptor = open("/proc/self/status", O_RDONLY | O_CLOEXEC);
  if (descriptor >= 0) {
    const char *line = read(descriptor, text, sizeof text - 1) > 0 ? strstr(text, key) : NULL;
    close(descriptor);
    if (line) {
      return strtoull(line + strlen(key), NULL, 10) * KILOBYTE;
    }
  }
  // Only second best: this peak includes what the parent held when it started us.
  struct rusage usage;
  getrusage(RUSAGE_SELF, &usage);
  return (uint64_t)usage.ru_maxrss * KILOBYTE;
}

uint64_t resources_resident_bytes(void) {
  return read_status("VmRSS:");
}

uint64_t resources_peak_bytes(void) {
  return read_status("VmHWM:");
}

double resources_clock_seconds(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}
