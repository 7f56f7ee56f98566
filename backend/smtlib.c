// SMT-LIB output. Every term is a bit-vector there too: conditions have width 1, and a float result
// is a fresh pattern that an assertion ties to the operation.
#include "backend/smtlib.h"

#include "backend/terms/rewrite.h"
#include "support/memory.h"

#include <inttypes.h>

enum {
  X87_WIDTH = 80,
};

static const char *const OPERATORS[] = {
    [TERM_NOT] = "bvnot",
    [TERM_AND] = "bvand",
    [TERM_OR] = "bvor",
    [TERM_XOR] = "bvxor",
    [TERM_ITE] = "ite",
    [TERM_EQUAL] = "=",
    [TERM_UNSIGNED_LESS] = "bvult",
    [TERM_SIGNED_LESS] = "bvslt",
    [TERM_ADD] = "bvadd",
    [TERM_SUBTRACT] = "bvsub",
    [TERM_MULTIPLY] = "bvmul",
    [TERM_UNSIGNED_DIVIDE] = "bvudiv",
    [TERM_SIGNED_DIVIDE] = "bvsdiv",
    [TERM_UNSIGNED_REMAINDER] = "bvurem",
    [TERM_SIGNED_REMAINDER] = "bvsrem",
    [TERM_SHIFT_LEFT] = "bvshl",
    [TERM_UNSIGNED_SHIFT_RIGHT] = "bvlshr",
    [TERM_SIGNED_SHIFT_RIGHT] = "bvashr",
    [TERM_UNSIGNED_MULTIPLY_OVERFLOWS] = "bvumulo",
    [TERM_SIGNED_MULTIPLY_OVERFLOWS] = "bvsmulo",
    [TERM_EXTRACT] = "extract",
    [TERM_CONCATENATE] = "concat",
    [TERM_ZERO_EXTEND] = "zero_extend",
    [TERM_SIGN_EXTEND] = "sign_extend",
    [TERM_FLOAT_EQUAL] = "fp.eq",
    [TERM_FLOAT_LESS] = "fp.lt",
    [TERM_FLOAT_CONVERT] = "to_fp",
    [TERM_FLOAT_FROM_INTEGER] = "integer_to_fp",
    [TERM_FLOAT_TO_INTEGER] = "fp_to_integer",
    [TERM_ARRAY_CONSTANT] = "const",
    [TERM_ARRAY_WRITE] = "store",
    [TERM_ARRAY_SPLICE] = "splice",
    [TERM_ARRAY_READ] = "select",
};

static const char *const FLOAT_OPERATORS[] = {
    [FLOATING_ADD] = "fp.add",          [FLOATING_SUBTRACT] = "fp.sub",
    [FLOATING_MULTIPLY] = "fp.mul",     [FLOATING_DIVIDE] = "fp.div",
    [FLOATING_SQUARE_ROOT] = "fp.sqrt", [FLOATING_ROUND] = "fp.roundToIntegral",
    [FLOATING_MULTIPLY_ADD] = "fp.fma",
};

static const char *const MODES[] = {"RNE", "RTN", "RTP", "RTZ", "RNA"};

static const char *operator_name(const Shape *shape) {
  return shape->kind == TERM_FLOAT_ARITHMETIC ? FLOAT_OPERATORS[shape->detail]
                                              : OPERATORS[shape->kind];
}

// Lists the terms under `root` that are not flagged yet, operands first, and flags them.
static void list_terms(const TermStore *store, Term root, bool *written, TermList *order) {
  TermList pending = {0};
  VECTOR_PUSH(&pending, root);
  while (pending.count > 0) {
    Term term = VECTOR_LAST(&pending);
    size_t count = pending.count;
    Shape shape = shape_of(store, term);
    for (unsigned i = written[term] ? 0 : shape_operand_count(&shape); i-- > 0;) {
      if (!written[shape.operands[i]]) {
        VECTOR_PUSH(&pending, shape.operands[i]);
      }
    }
    if (pending.count == count) {
      pending.count--;
      if (!written[term] && shape.kind != TERM_CONSTANT) {
        VECTOR_PUSH(order, term);
      }
      written[term] = true;
    }
  }
  VECTOR_FREE(&pending);
}

void smtlib_write_name(FILE *stream, const TermStore *store, Term term) {
  char text[BITS_TEXT_SIZE];
  if (term_is_constant(store, term)) {
    unsigned width = term_width(store, term);
    fputs(bits_format(text, term_value(store, term), width, width > 1), stream);
  } else {
    fprintf(stream, "t%" PRIu32, term);
  }
}

void smtlib_write_definitions(FILE *stream, const TermStore *store, Term term, bool *written) {
  TermList order = {0};
  list_terms(store, term, written, &order);
  VECTOR_EACH(next, &order) {
    Shape shape = shape_of(store, *next);
    fprintf(stream, "t%" PRIu32 " = ", *next);
    if (shape.kind == TERM_VARIABLE || shape.kind == TERM_ARRAY_VARIABLE) {
      fputs(shape.kind == TERM_VARIABLE ? "any" : "any array", stream);
    } else {
      fputs(operator_name(&shape), stream);
    }
    for (unsigned i = 0; i < shape_operand_count(&shape); i++) {
      fputc(' ', stream);
      smtlib_write_name(stream, store, shape.operands[i]);
    }
    if (shape.kind == TERM_EXTRACT) {
      fprintf(stream, " from bit %u", shape.detail);
    }
    fprintf(stream, " : %u\n", shape.width);
  }
  VECTOR_FREE(&order);
}

typedef struct Script {
  FILE *stream;
  TermStore *store;
} Script;

static void write_constant(FILE *stream, Bits value, unsigned width) {
  char text[BITS_TEXT_SIZE];
  fprintf(stream, "(_ bv%s %u)", bits_format(text, value, width, false), width);
}

static void write_term(const Script *script, Term term) {
  if (term_is_constant(script->store, term)) {
    write_constant(script->stream, term_value(script->store, term),
                   term_width(script->store, term));
  } else {
    fprintf(script->stream, "t%" PRIu32, term);
  }
}

// Writes the text, with each $N replaced by terms[N].
static void write_template(const Script *script, const char *text, const Term *terms) {
  for (; *text; text++) {
    if (*text == '$') {
      write_term(script, terms[*++text - '0']);
    } else {
      fputc(*text, script->stream);
    }
  }
}

static void write_sort(const Script *script, Term term) {
  unsigned index_width = term_index_width(script->store, term);
  if (index_width) {
    fprintf(script->stream, "(Array (_ BitVec %u) ", index_width);
  }
  fprintf(script->stream, "(_ BitVec %u)%s", term_width(script->store, term),
          index_width ? ")" : "");
}

static void write_conversion(FILE *stream, const char *name, unsigned width) {
  fprintf(stream, "((_ %s %u %u) ", name, floating_exponent_width(width),
          floating_precision(width));
}

static void write_float(const Script *script, Term term) {
  unsigned width = term_width(script->store, term);
  write_conversion(script->stream, "to_fp", width);
  write_template(
      script, width == X87_WIDTH ? "(concat ((_ extract 79 64) $0) ((_ extract 62 0) $0)))" : "$0)",
      &term);
}

static void write_mode(const Script *script, const Shape *shape) {
  bool is_round = shape->kind == TERM_FLOAT_ARITHMETIC && shape->detail == FLOATING_ROUND;
  unsigned last = is_round ? ROUNDING_AWAY : ROUNDING_TO_ZERO;
  if (term_is_constant(script->store, shape->operands[0])) {
    Bits mode = term_value(script->store, shape->operands[0]);
    fputs(MODES[mode <= last ? mode : ROUNDING_NEAREST], script->stream);
    return;
  }
  for (unsigned mode = ROUNDING_DOWN; mode <= last; mode++) {
    write_template(script, "(ite (= $0 ", shape->operands);
    fprintf(script->stream, "(_ bv%u 8)) %s ", mode, MODES[mode]);
  }
  fprintf(script->stream, "RNE%.*s", (int)last, "))))");
}

static void write_float_result(const Script *script, Term term, const Shape *shape) {
  FILE *stream = script->stream;
  bool is_from_integer = shape->kind == TERM_FLOAT_FROM_INTEGER;
  fputs("(assert (let ((result ", stream);
  if (shape->kind == TERM_FLOAT_ARITHMETIC) {
    fprintf(stream, "(%s ", operator_name(shape));
  } else {
    write_conversion(stream, is_from_integer && !shape->detail ? "to_fp_unsigned" : "to_fp",
                     shape->width);
  }
  write_mode(script, shape);
  for (unsigned i = 1; i < shape_operand_count(shape); i++) {
    fputc(' ', stream);
    (is_from_integer ? write_term : write_float)(script, shape->operands[i]);
  }
  write_template(script, "))) (ite (fp.isNaN result) (= $0 ", &term);
  write_constant(stream, floating_nan(shape->width), shape->width);
  fputs(") (= result ", stream);
  write_float(script, term);
  fputs("))))\n", stream);
  if (shape->width == X87_WIDTH) {
    write_template(script,
                   "(assert (distinct ((_ extract 63 63) $0) "
                   "(bvcomp ((_ extract 78 64) $0) (_ bv0 15))))\n",
                   &term);
  }
}

static void write_truncation(const Script *script, const Shape *shape) {
  FILE *stream = script->stream;
  unsigned from_width = term_width(script->store, shape->operands[0]);
  Bits top = bits_sign_bit(shape->width);
  fputs("(let ((whole (fp.roundToIntegral RTZ ", stream);
  write_float(script, shape->operands[0]);
  fputs("))) (ite (fp.leq", stream);
  for (unsigned is_high = 0; is_high < 2; is_high++) {
    Bits low = shape->detail ? top : 0;
    fputs(is_high ? " whole " : " ", stream);
    write_conversion(stream, shape->detail ? "to_fp" : "to_fp_unsigned", from_width);
    fputs("RTZ ", stream);
    write_constant(stream, is_high ? bits_truncate(~low, shape->width) : low, shape->width);
    fputc(')', stream);
  }
  fprintf(stream, ") ((_ fp.to_%cbv %u) RTZ whole) ", shape->detail ? 's' : 'u', shape->width);
  write_constant(stream, top, shape->width);
  fputs("))", stream);
}

static void write_overflow(const Script *script, const Shape *shape) {
  unsigned width = term_width(script->store, shape->operands[0]);
  const char *extend = shape->kind == TERM_SIGNED_MULTIPLY_OVERFLOWS ? "sign" : "zero";
  fputs("(bvnot (bvcomp (bvmul", script->stream);
  for (unsigned i = 0; i < 2; i++) {
    fprintf(script->stream, " ((_ %s_extend %u) ", extend, width);
    write_template(script, "$0)", &shape->operands[i]);
  }
  fprintf(script->stream, ") ((_ %s_extend %u) ", extend, width);
  write_template(script, "(bvmul $0 $1))))", shape->operands);
}

static void write_application(const Script *script, const Shape *shape) {
  bool has_floats = shape->kind == TERM_FLOAT_EQUAL || shape->kind == TERM_FLOAT_LESS;
  bool is_test = has_floats || (shape->kind >= TERM_EQUAL && shape->kind <= TERM_SIGNED_LESS);
  fprintf(script->stream, "%s(%s", is_test ? "(ite " : "", operator_name(shape));
  for (unsigned i = 0; i < shape_operand_count(shape); i++) {
    fputc(' ', script->stream);
    (has_floats ? write_float : write_term)(script, shape->operands[i]);
  }
  fputs(is_test ? ") #b1 #b0)" : ")", script->stream);
}

static void write_body(const Script *script, Term term, const Shape *shape) {
  FILE *stream = script->stream;
  switch (shape->kind) {
  case TERM_ITE:
    write_template(script, "(ite (= $0 #b1) $1 $2)", shape->operands);
    break;
  case TERM_EXTRACT:
    fprintf(stream, "((_ extract %u %u) ", shape->detail + shape->width - 1, shape->detail);
    write_template(script, "$0)", shape->operands);
    break;
  case TERM_ZERO_EXTEND:
  case TERM_SIGN_EXTEND:
    fprintf(stream, "((_ %s %u) ", operator_name(shape),
            shape->width - term_width(script->store, shape->operands[0]));
    write_template(script, "$0)", shape->operands);
    break;
  case TERM_UNSIGNED_MULTIPLY_OVERFLOWS:
  case TERM_SIGNED_MULTIPLY_OVERFLOWS:
    write_overflow(script, shape);
    break;
  case TERM_FLOAT_TO_INTEGER:
    write_truncation(script, shape);
    break;
  case TERM_ARRAY_CONSTANT:
    fputs("((as const ", stream);
    write_sort(script, term);
    write_template(script, ") $0)", shape->operands);
    break;
  default:
    write_application(script, shape);
  }
}

static void write_bounds(const Script *script, Term variable) {
  unsigned width = term_width(script->store, variable);
  TermRange range = term_range(script->store, variable);
  for (unsigned is_signed = 0; is_signed < 2; is_signed++) {
    Bits low = range_low(&range, is_signed, width);
    Bits span = bits_truncate(range_high(&range, is_signed, width) - low, width);
    if (span != bits_mask(width) &&
        !(is_signed && low == range.unsigned_low && span == range.unsigned_high - low)) {
      write_template(script, "(assert (bvule (bvsub $0 ", &variable);
      write_constant(script->stream, low, width);
      fputs(") ", script->stream);
      write_constant(script->stream, span, width);
      fputs("))\n", script->stream);
    }
  }
}

static void write_declaration(const Script *script, Term term) {
  Shape shape = shape_of(script->store, term);
  bool is_float = shape.kind == TERM_FLOAT_ARITHMETIC || shape.kind == TERM_FLOAT_CONVERT ||
                  shape.kind == TERM_FLOAT_FROM_INTEGER;
  // cvc5 takes only a literal for the elements of a constant array.
  bool is_filled =
      shape.kind == TERM_ARRAY_CONSTANT && !term_is_constant(script->store, shape.operands[0]);
  bool is_defined = shape.operands[0] && !is_float && !is_filled && shape.kind != TERM_ARRAY_SPLICE;
  write_template(script, is_defined ? "(define-fun $0 () " : "(declare-fun $0 () ", &term);
  write_sort(script, term);
  if (is_defined) {
    fputc(' ', script->stream);
    write_body(script, term, &shape);
  }
  fputs(")\n", script->stream);
  if (is_float) {
    write_float_result(script, term, &shape);
  } else if (shape.kind == TERM_VARIABLE) {
    write_bounds(script, term);
  } else if (is_filled || shape.kind == TERM_ARRAY_SPLICE) {
    fprintf(script->stream, "(assert (forall ((i (_ BitVec %u))) ", shape.detail);
    write_template(script, "(= (select $0 i) ", &term);
    write_template(script,
                   is_filled ? "$0)))\n"
                             : "(ite (bvult (bvsub i $1) $2) (select $3 (bvadd (bvsub i $1) $4)) "
                               "(select $0 i)))))\n",
                   shape.operands);
  }
}

static void write_logic(const Script *script, const TermList *order) {
  bool has_arrays = false;
  bool has_floats = false;
  bool needs_extension = false;
  VECTOR_EACH(term, order) {
    TermKind kind = term_kind(script->store, *term);
    has_arrays |= kind >= TERM_ARRAY_VARIABLE;
    has_floats |= kind >= TERM_FLOAT_ARITHMETIC && kind <= TERM_FLOAT_TO_INTEGER;
    needs_extension |= kind == TERM_ARRAY_SPLICE || kind == TERM_ARRAY_CONSTANT;
  }
  if (needs_extension) {
    // Solvers agree on no narrower name for a logic with quantifiers or constant arrays.
    fputs("(set-logic ALL)\n", script->stream);
    return;
  }
  fprintf(script->stream, "(set-logic QF_%sBV%s)\n", has_arrays ? "A" : "", has_floats ? "FP" : "");
}

void smtlib_write_script(FILE *stream, TermStore *store, const Term *conditions, size_t count) {
  Script script = {stream, store};
  bool *written = memory_allocate(term_store_size(store), sizeof(bool));
  TermList order = {0};
  for (size_t i = 0; i < count; i++) {
    list_terms(store, conditions[i], written, &order);
  }
  write_logic(&script, &order);
  VECTOR_EACH(term, &order) {
    write_declaration(&script, *term);
  }
  for (size_t i = 0; i < count; i++) {
    write_template(&script, "(assert (= $0 #b1))\n", &conditions[i]);
  }
  fputs("(check-sat)\n", stream);
  VECTOR_FREE(&order);
  free(written);
}
