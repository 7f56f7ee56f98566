// Each step names its terms, and each term is defined once, just before its first use.
#include "symex/execute/listing.h"

#include "backend/smtlib.h"
#include "support/memory.h"

#include <string.h>

static void define(Executor *executor, Term term) {
  size_t count = term_store_size(executor->terms);
  size_t known = executor->ssa_written_count;
  if (count > known) {
    executor->ssa_written = memory_resize(executor->ssa_written, 2 * count, sizeof(bool));
    memset(executor->ssa_written + known, 0, 2 * count - known);
    executor->ssa_written_count = 2 * count;
  }
  if (term) {
    smtlib_write_definitions(executor->ssa_stream, executor->terms, term, executor->ssa_written);
  }
}

static void write_term(const Executor *executor, const char *prefix, Term term) {
  fputs(prefix, executor->ssa_stream);
  smtlib_write_name(executor->ssa_stream, executor->terms, term);
}

void listing_write(Executor *executor, const SymbolicState *state, const Instruction *instruction,
                   SymbolicValue value) {
  FILE *stream = executor->ssa_stream;
  Term guard = guard_term(state->guard);
  define(executor, guard);
  define(executor, value.bits);
  define(executor, value.object);

  fprintf(stream, "line %u: ", instruction->location.line);
  if (instruction->kind == INSTRUCTION_ASSERT || instruction->kind == INSTRUCTION_ASSUME) {
    fputs(instruction->kind == INSTRUCTION_ASSERT ? "assert" : "assume", stream);
  } else if (instruction->kind == INSTRUCTION_STORE) {
    fprintf(stream, "%s :=", instruction->text ? instruction->text : "memory");
  } else {
    fprintf(stream, "%s%s :=", instruction->target->in_memory ? "&" : "",
            instruction->target->name);
  }
  write_term(executor, " ", value.bits);
  if (value.object) {
    write_term(executor, " in object ", value.object);
  }
  if (guard != TERM_TRUE) {
    write_term(executor, " if ", guard);
  }
  fputc('\n', stream);
}
