// Only the lock and the phase matter, so the counters and the buffer are forgotten.
// run: --only-technique exhaust -DRELEASES=1 --timeout 20
// expect: SUCCESSFUL
// run: --only-technique exhaust -DRELEASES=0 --timeout 20
// expect: FAILED
#include <assert.h>

unsigned __VERIFIER_nondet_uint(void);

struct Session {
  unsigned received;
  int phase;
  int is_locked;
  unsigned buffer[4];
};

static void advance(struct Session *session) {
  unsigned packet = __VERIFIER_nondet_uint();
  session->received += packet;
  session->buffer[packet % 2] = session->received;
  if (session->phase == 0 && packet > 7) {
    assert(!session->is_locked);
    session->is_locked = 1;
    session->phase = 1;
  } else if (session->phase == 1 && packet == 3) {
    session->is_locked = !RELEASES;
    session->phase = 0;
  }
}

int main(void) {
  struct Session session = {0};
  for (unsigned long rounds = 0; rounds != 3 || session.received != 5; rounds++) {
    advance(&session);
  }
}
