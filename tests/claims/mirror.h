// A second store beside each of ctrbmc's, which holds its terms as they were asked for, without any
// rewriting. Only what the callers of the back end build is mirrored, not what its rules build.
#pragma once

#include "backend/terms/store.h"

typedef struct Mirror {
  const TermStore *original;
  TermStore *plain;
  TermMap images; // of the original's terms, in `plain`
  unsigned depth; // of calls into the back end
} Mirror;

// The mirror of a store that this thread uses.
Mirror *mirror_of(const TermStore *store);
void mirror_drop(const TermStore *store);

// The term as it was first asked for. One that only a rule has built is copied as it is.
Term mirror_image(Mirror *mirror, Term term);

// These build in the plain store. A test has width 1; the others keep that of their operands.
Term mirror_apply(Mirror *mirror, TermKind kind, Term left, Term right);
Term mirror_test(Mirror *mirror, TermKind kind, Term left, Term right);
Term mirror_not(Mirror *mirror, Term value);
Term mirror_resize(Mirror *mirror, bool is_signed, Term value, unsigned width);
