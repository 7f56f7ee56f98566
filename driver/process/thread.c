// Starts threads.
#include "driver/process/thread.h"

#include "frontend/frontend.h"
#include "support/memory.h"

#include <malloc.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <unistd.h>

enum {
  GUARD_BYTES = 1 << 20,
  SIGNAL_STACK_BYTES = 64 << 10,
  SMALLEST_STACK_BYTES = 8 << 20,
  // Under a cap on address space, one stack takes at most this part of it.
  STACKS_IN_ADDRESS_SPACE = 16,
};

static void *thread_main(void *context) {
  Thread *thread = context;
  prctl(PR_SET_NAME, thread->name);
  char spare[SIGNAL_STACK_BYTES];
  stack_t stack = {.ss_sp = spare, .ss_size = sizeof spare};
  stack_t previous;
  sigaltstack(&stack, &previous);
  thread->run(thread->context);
  sigaltstack(&previous, NULL);
  return NULL;
}

static size_t stack_bytes(void) {
  struct rlimit limit;
  if (getrlimit(RLIMIT_AS, &limit) != 0 ||
      limit.rlim_cur / STACKS_IN_ADDRESS_SPACE >= FRONTEND_STACK_BYTES) {
    return FRONTEND_STACK_BYTES;
  }
  size_t share = limit.rlim_cur / STACKS_IN_ADDRESS_SPACE;
  return share > SMALLEST_STACK_BYTES ? share : SMALLEST_STACK_BYTES;
}

void thread_start(Thread *thread) {
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setguardsize(&attributes, GUARD_BYTES);
  pthread_attr_setstacksize(&attributes, stack_bytes());
  int failure = pthread_create(&thread->handle, &attributes, thread_main, thread);
  pthread_attr_destroy(&attributes);
  if (failure) {
    // The caller may be the one who waits for this signal, so it cannot sleep here.
    kill(getpid(), MEMORY_EXHAUSTED_SIGNAL);
  }
}

void thread_join(Thread *thread) {
  pthread_join(thread->handle, NULL);
}

void thread_limit_heaps(unsigned count) {
  mallopt(M_ARENA_MAX, (int)count);
}
