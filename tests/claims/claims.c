// Thins out the claims, so that their number grows with the logarithm of the work.
#include "claims.h"

#include "backend/smtlib.h"
#include "support/random.h"

#include <inttypes.h>
#include <limits.h>
#include <pthread.h>

enum {
  ALWAYS_WRITTEN = 2,
};

typedef struct Ledger {
  pthread_mutex_t lock;
  Map counts; // by method and variety
  Map known;  // by a hash of the claim
  Random random;
  uint64_t written;
} Ledger;

// The wrappers have the signatures of what they wrap, so they cannot pass this on.
// NOLINTNEXTLINE(cppcoreguidelines-avoid-non-const-global-variables)
static Ledger ledger = {.lock = PTHREAD_MUTEX_INITIALIZER};

// Returns the claim's number, or 0 if it is left out.
static uint64_t admit(uint64_t class, uint64_t hash) {
  uint64_t number = 0;
  pthread_mutex_lock(&ledger.lock);
  if (!map_get(&ledger.known, hash)) {
    map_put(&ledger.known, hash, true);
    uint64_t count = map_get(&ledger.counts, class) + 1;
    map_put(&ledger.counts, class, count);
    number = random_below(&ledger.random, count) < ALWAYS_WRITTEN ? ++ledger.written : 0;
  }
  pthread_mutex_unlock(&ledger.lock);
  return number;
}

void claims_add(Mirror *mirror, const char *method, unsigned variety, const Term *conditions,
                size_t count) {
  const char *folder = getenv("CTRBMC_CLAIMS");
  uint64_t number =
      admit(hash_combine(hash_bytes(method, strlen(method)), variety),
            hash_combine(hash_bytes(conditions, count * sizeof(Term)), (uintptr_t)mirror));
  if (number == 0 || !folder) {
    return;
  }
  char path[PATH_MAX];
  snprintf(path, sizeof path, "%s/%s-%" PRIu64 ".smt2", folder, method, number);
  FILE *stream = fopen(path, "w");
  if (!stream) {
    perror(path);
    abort();
  }
  smtlib_write_script(stream, mirror->plain, conditions, count);
  fclose(stream);
}
