// Checked allocation. No function here returns NULL.
#pragma once

#include <signal.h>
#include <stddef.h>

// Sent to the process when memory runs out, after which the allocating thread sleeps. The driver
// waits for it and answers UNKNOWN, so no stage needs a failure path of its own.
#define MEMORY_EXHAUSTED_SIGNAL SIGUSR1

// Zeroed storage for `count` items, to be released with free().
void *memory_allocate(size_t count, size_t size);
void *memory_resize(void *block, size_t count, size_t size);
void *memory_duplicate(const void *block, size_t count, size_t size);
_Noreturn void memory_exhausted(void);
