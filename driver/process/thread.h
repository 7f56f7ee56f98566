// Threads with room for deep recursion, and with a spare stack on which to report an overflow.
#pragma once

#include <pthread.h>

typedef struct Thread {
  const char *name;
  void (*run)(void *context);
  void *context;
  pthread_t handle;
} Thread;

// The Thread must stay where it is while it runs.
void thread_start(Thread *thread);
void thread_join(Thread *thread);

// Makes the C library keep no more heaps than there are threads at work at once. Each heap holds on
// to freed memory and reserves address space.
void thread_limit_heaps(unsigned count);
