// Functions that are expanded where they are called: the verifier's own, gcc's builtins, the
// simplest of the C library, and the `__ctrbmc_*` operations that the library's models stand on.
#pragma once

#include "frontend/typing/checker.h"

typedef struct Invocation {
  Checker *checker;
  const Name *name;
  Node **arguments; // converted as the signature says
  size_t count;
  int detail;
  const CType *result; // as the signature says, else as declared; NULL if neither does
  Location location;
  const Syntax *syntax; // of the call, or NULL
  Node *prefix;         // effects that come before the expansion
} Invocation;

typedef Node *Expander(Invocation *call);

// A signature is the result and then the parameters, a letter each:
//   v void   b _Bool   i int   u unsigned   l long   L unsigned long   q long long
//   Q unsigned long long   z size_t   p void *   c unsigned char   s unsigned short
//   r double, or float or long double if the name goes on with `f` or `l`
//   # any float type   n any integer type   * any pointer to a complete type   ? anything
typedef struct Intrinsic {
  const char *name; // a trailing '*' matches any rest
  const char *signature;
  Expander *expand;
  int detail;
} Intrinsic;

// Each table ends with an entry without a name.
extern const Intrinsic INTRINSICS_CONTROL[];
extern const Intrinsic INTRINSICS_MEMORY[];
extern const Intrinsic INTRINSICS_INTEGER[];
extern const Intrinsic INTRINSICS_FLOAT[];
extern const Intrinsic INTRINSICS_ATOMIC[];

// NULL if there is none, or the user defines the function.
const Intrinsic *intrinsic_find(Symbol *function);
bool intrinsic_accepts(const Intrinsic *intrinsic, size_t argument_count);
// `declared` is the result type that the user declared, or NULL.
Node *intrinsic_expand(Checker *checker, const Intrinsic *intrinsic, const Name *name,
                       const CType *declared, NodeList arguments, Location location,
                       const Syntax *syntax);

Node *intrinsic_input(Checker *checker, const Name *name, const CType *type, Location location,
                      const Syntax *call);
Node *intrinsic_call_entry(Checker *checker, NodeList arguments, Location location);
Node *intrinsic_va_arg(Checker *checker, Node *list, const CType *type, Location location);
Node *intrinsic_generic_math(Checker *checker, NodeList all, Location location,
                             const Syntax *syntax);
// What is left of a call that prints, when its result is not used; NULL for any other call.
Node *intrinsic_discarded_output(Checker *checker, const Symbol *function, NodeList arguments,
                                 Location location);
// A call of scanf, fscanf or sprintf that needs no loop over its format; NULL for any other call.
Node *intrinsic_plain_format(Checker *checker, Symbol *function, NodeList arguments,
                             Location location);
// The format as narrow text, or NULL if it is no literal.
const char *intrinsic_format_text(Checker *checker, const Node *format);

// ---- Shorthands for expanders

// The argument, in a form that may be used many times.
Node *intrinsic_reusable(Invocation *call, size_t position);
Node *intrinsic_binary(Invocation *call, Node *left, Word word, Node *right);
Node *intrinsic_node(Invocation *call, NodeKind kind, const CType *type, Node *first);
// Evaluates the arguments from `position` on for their effects.
void intrinsic_ignore(Invocation *call, size_t position);
// Sets errno to `error`; NULL if the program cannot see errno, because nothing declares it.
Node *intrinsic_set_errno(Invocation *call, int error);
// Applies the operator `detail` to the arguments.
Node *intrinsic_operator(Invocation *call);
// Ignores the arguments and gives the number `detail`.
Node *intrinsic_constant(Invocation *call);
