// Runs each case on glibc, in a process of its own, and prints what it sees to standard error.
#include "observe.h"

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/wait.h>

#define PLACE(items, size) place(items, size)

enum {
  PAGE = 4096,
};

// Only the program that is linked with AddressSanitizer has this.
void __asan_init(void) __attribute__((weak));

// The sanitizer does not watch every function, so the other program ends each block at a page that
// cannot be touched.
static void *place(const void *items, size_t size) {
  if (__asan_init) {
    return memcpy(malloc(size), items, size);
  }
  char *pages = mmap(NULL, 2 * PAGE, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  mprotect(pages + PAGE, PAGE, PROT_NONE);
  return memcpy(pages + PAGE - size, items, size);
}

static void see(unsigned long long value) {
  int error = errno;
  dprintf(STDERR_FILENO, "\nseen %llu\n", value);
  errno = error;
}

static void allow(unsigned long long value) {
  see(value);
}

static void fill_disk(void) {
  dup2(open("/dev/full", O_WRONLY), STDOUT_FILENO);
  setvbuf(stdout, NULL, _IONBF, 0);
}

static void run(void (*test)(void), const char *input, size_t size) {
  dprintf(STDERR_FILENO, "\ncase\n");
  if (fork() == 0) {
    int ends[2];
    pipe(ends);
    write(ends[1], input, size);
    close(ends[1]);
    dup2(ends[0], STDIN_FILENO);
    test();
    dprintf(STDERR_FILENO, "\nreturned\n");
    _exit(0);
  }
  wait(NULL);
}
