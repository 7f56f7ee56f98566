// Looks names up in the library.
#include "frontend/library/library.h"

#include "support/vector.h"

#include <stdlib.h>
#include <string.h>

// Functions that the system's headers declare are known by that. These lists are for programs that
// declare such functions themselves, or not at all.
static const char *const PREFIXES[] = {
    "__builtin_",  "__atomic_", "__sync_",  "__ctrbmc_", "__CPROVER_", "__ESBMC_",
    "__VERIFIER_", "__isoc",    "__ctype_", "__libc_",   "_IO_",       "pthread_",
    "thrd_",       "mtx_",      "cnd_",     "tss_",      "sem_",       "posix_",
    "wcs",         "wmem",      "isw",      "klee_",     "sea_",       "__SEA_",
};

// Beyond GLIBC_FUNCTIONS: what fortified calls lead to, and what other versions of glibc declare.
static const char FURTHER_FUNCTIONS[] = " __longjmp_chk strlcpy strlcat ";

static bool lists(const char *list, const char *name, size_t length) {
  const char *end = list + strlen(list);
  for (const char *found = list;
       length > 0 && (found = memmem(found, (size_t)(end - found), name, length)); found++) {
    if (found[-1] == ' ' && found[length] == ' ') {
      return true;
    }
  }
  return false;
}

const LibraryFile *library_find(const char *name) {
  for (size_t i = 0; i < LIBRARY_FILE_COUNT; i++) {
    if (lists(LIBRARY_FILES[i].names, name, strlen(name))) {
      return &LIBRARY_FILES[i];
    }
  }
  return NULL;
}

static int compare_names(const void *name, const void *entry) {
  return strcmp(name, *(const char *const *)entry);
}

bool library_knows(const char *name) {
  for (size_t i = 0; i < ARRAY_LENGTH(PREFIXES); i++) {
    if (strncmp(name, PREFIXES[i], strlen(PREFIXES[i])) == 0) {
      return true;
    }
  }
  return lists(FURTHER_FUNCTIONS, name, strlen(name)) ||
         bsearch(name, (const void *)GLIBC_FUNCTIONS, GLIBC_FUNCTION_COUNT, sizeof *GLIBC_FUNCTIONS,
                 compare_names);
}
