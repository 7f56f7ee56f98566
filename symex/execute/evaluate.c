// Translates expressions to terms, operator by operator.
#include "symex/execute/evaluate.h"

#include "symex/memory/access.h"
#include "symex/memory/addresses.h"
#include "symex/memory/leaks.h"
#include "symex/memory/pointers.h"
#include "symex/state/path_facts.h"

#include <assert.h>

typedef struct Evaluation {
  Executor *executor;
  const Frame *frame;
  const SymbolicState *state;
  const SymbolicState *entry; // in a guess; otherwise NULL
  Term is_evaluated;          // the conditions of the enclosing &&, || and ?:
} Evaluation;

static SymbolicValue evaluate_in(const Evaluation *evaluation, const Expression *expression);

static SymbolicValue number(Term bits) {
  return (SymbolicValue){bits, TERM_NONE};
}

static SymbolicValue refine(const Evaluation *evaluation, SymbolicValue value) {
  Executor *executor = evaluation->executor;
  value.bits = path_facts_lookup(executor, evaluation->state, value.bits);
  if (value.object) {
    value.object = path_facts_lookup(executor, evaluation->state, value.object);
    if (value.object == objects_number(executor, number(value.bits))) {
      value.object = TERM_NONE;
    }
  }
  return value;
}

static SymbolicValue read_slot(const Evaluation *evaluation, const Expression *expression) {
  uint32_t slot = frame_slot(evaluation->frame, expression->variable);
  uint64_t packed = trie_get(evaluation->state->registers, slot);
  if (!packed) {
    // Only a guessed invariant reads a variable that has no value.
    evaluation->executor->is_approximate = true;
    return number(executor_fresh(evaluation->executor, expression->type.width));
  }
  return refine(evaluation, value_unpack(packed));
}

static SymbolicValue start_of(Executor *executor, uint32_t object) {
  return (SymbolicValue){term_constant(executor->terms, executor->program->pointer_width, 0),
                         objects_term(executor, object)};
}

static SymbolicValue load(const Evaluation *evaluation, Type type, SymbolicValue pointer) {
  Executor *executor = evaluation->executor;
  const SymbolicState *state = evaluation->state;
  Term size = term_constant(executor->terms, executor->program->pointer_width, type_bytes(type));
  access_note(executor, state, pointer, size, false, evaluation->is_evaluated);
  SymbolicValue stored =
      refine(evaluation, access_read(executor, state, pointer, type_bytes(type)));
  if (evaluation->entry) {
    // A guess may read what the program never would, and must learn nothing from that.
    Term is_valid = pointers_can_access(executor, state, pointer, size, false);
    stored =
        objects_choose(executor, is_valid, stored, number(executor_fresh(executor, type.width)));
  }
  if (type.kind == TYPE_POINTER) {
    return addresses_read_as_pointer(executor, state, stored);
  }
  return number(addresses_show(executor, stored));
}

static Term decide(const Evaluation *evaluation, const Expression *condition) {
  return path_facts_simplify(evaluation->executor, evaluation->state,
                             evaluate_in(evaluation, condition).bits);
}

static SymbolicValue evaluate_if(const Evaluation *evaluation, Term condition,
                                 const Expression *expression) {
  Evaluation inner = *evaluation;
  if (expression->reads_memory) {
    inner.is_evaluated = term_and(evaluation->executor->terms, inner.is_evaluated, condition);
  }
  return evaluate_in(&inner, expression);
}

static Term short_circuit(const Evaluation *evaluation, const Expression *expression) {
  TermStore *terms = evaluation->executor->terms;
  bool is_and = expression->kind == OPERATOR_AND;
  Term left = decide(evaluation, expression->operands[0]);
  if (left == (is_and ? TERM_FALSE : TERM_TRUE)) {
    return left;
  }
  Term right =
      evaluate_if(evaluation, is_and ? left : term_not(terms, left), expression->operands[1]).bits;
  right = path_facts_simplify(evaluation->executor, evaluation->state, right);
  return is_and ? term_and(terms, left, right) : term_or(terms, left, right);
}

static SymbolicValue conditional(const Evaluation *evaluation, const Expression *expression) {
  Executor *executor = evaluation->executor;
  Term condition = decide(evaluation, expression->operands[0]);
  if (condition == TERM_TRUE || condition == TERM_FALSE) {
    return evaluate_in(evaluation, expression->operands[condition == TERM_TRUE ? 1 : 2]);
  }
  SymbolicValue then = evaluate_if(evaluation, condition, expression->operands[1]);
  SymbolicValue otherwise =
      evaluate_if(evaluation, term_not(executor->terms, condition), expression->operands[2]);
  return objects_choose(executor, condition, then, otherwise);
}

static Term equal(const Evaluation *evaluation, Type type, SymbolicValue left,
                  SymbolicValue right) {
  Executor *executor = evaluation->executor;
  if (type.kind == TYPE_POINTER) {
    return pointers_equal(executor, evaluation->state, left, right);
  }
  return type.kind == TYPE_FLOAT ? term_float_equal(executor->terms, left.bits, right.bits)
                                 : term_equal(executor->terms, left.bits, right.bits);
}

static Term less(const Evaluation *evaluation, Type type, SymbolicValue low, SymbolicValue high) {
  Executor *executor = evaluation->executor;
  if (type.kind == TYPE_POINTER) {
    return pointers_less(executor, evaluation->state, low, high);
  }
  return type.kind == TYPE_FLOAT
             ? term_float_less(executor->terms, low.bits, high.bits)
             : term_less(executor->terms, type_is_signed(type), low.bits, high.bits);
}

static Term less_equal(const Evaluation *evaluation, Type type, SymbolicValue low,
                       SymbolicValue high) {
  TermStore *terms = evaluation->executor->terms;
  if (type.kind == TYPE_FLOAT) {
    return term_or(terms, less(evaluation, type, low, high), equal(evaluation, type, low, high));
  }
  return term_not(terms, less(evaluation, type, high, low));
}

static SymbolicValue cast(const Evaluation *evaluation, Type to, Type from, SymbolicValue value) {
  Executor *executor = evaluation->executor;
  if (to.kind == TYPE_POINTER) {
    return addresses_to_pointer(executor, evaluation->state, value.bits);
  }
  if (from.kind == TYPE_FLOAT) {
    return number(term_float_to_integer(executor->terms, type_is_signed(to), value.bits, to.width));
  }
  return number(term_resize(executor->terms, type_is_signed(from), addresses_show(executor, value),
                            to.width));
}

static Term multiply(Executor *executor, Term left, Term right) {
  TermStore *terms = executor->terms;
  executor->has_products |= !term_is_constant(terms, left) && !term_is_constant(terms, right);
  return term_multiply(terms, left, right);
}

static Term apply_to_integers(Executor *executor, Operator kind, bool is_signed, Term left,
                              Term right) {
  TermStore *terms = executor->terms;
  switch (kind) {
  case OPERATOR_NEGATE:
    return term_negate(terms, left);
  case OPERATOR_ADD:
    return term_add(terms, left, right);
  case OPERATOR_SUBTRACT:
    return term_subtract(terms, left, right);
  case OPERATOR_MULTIPLY:
    return multiply(executor, left, right);
  case OPERATOR_DIVIDE:
    return term_divide(terms, is_signed, left, right);
  case OPERATOR_REMAINDER:
    return term_remainder(terms, is_signed, left, right);
  case OPERATOR_BIT_NOT:
  case OPERATOR_NOT:
    return term_not(terms, left);
  case OPERATOR_BIT_AND:
    return term_and(terms, left, right);
  case OPERATOR_BIT_OR:
    return term_or(terms, left, right);
  case OPERATOR_BIT_XOR:
    return term_xor(terms, left, right);
  case OPERATOR_SHIFT_LEFT:
    return term_shift_left(terms, left, right);
  case OPERATOR_SHIFT_RIGHT:
    return term_shift_right(terms, is_signed, left, right);
  case OPERATOR_ADD_OVERFLOWS:
    return term_add_overflows(terms, is_signed, left, right);
  case OPERATOR_SUBTRACT_OVERFLOWS:
    return term_subtract_overflows(terms, is_signed, left, right);
  default:
    assert(kind == OPERATOR_MULTIPLY_OVERFLOWS);
    return term_multiply_overflows(terms, is_signed, left, right);
  }
}

static Term apply_to_floats(TermStore *terms, const Expression *expression,
                            const SymbolicValue *in) {
  unsigned width = expression->type.width;
  Term sign = term_constant(terms, width, bits_sign_bit(width));
  if (expression->kind == OPERATOR_FLOAT_NEGATE) {
    return term_xor(terms, in[0].bits, sign);
  }
  if (expression->kind == OPERATOR_FLOAT_ABSOLUTE) {
    return term_and(terms, in[0].bits, term_not(terms, sign));
  }
  if (expression->kind == OPERATOR_FLOAT_CONVERT) {
    Type from = expression->operands[1]->type;
    return from.kind == TYPE_FLOAT
               ? term_float_convert(terms, in[0].bits, in[1].bits, width)
               : term_float_from_integer(terms, in[0].bits, type_is_signed(from), in[1].bits,
                                         width);
  }
  Term operands[] = {in[1].bits, in[2].bits, in[3].bits};
  return term_float_apply(terms, (FloatingOperation)(expression->kind - OPERATOR_FLOAT_ADD),
                          in[0].bits, operands);
}

static SymbolicValue apply(const Evaluation *evaluation, const Expression *expression,
                           const SymbolicValue *in) {
  Executor *executor = evaluation->executor;
  const SymbolicState *state = evaluation->state;
  TermStore *terms = executor->terms;
  Operator kind = expression->kind;
  Type type = expression->operands[0]->type;
  if (kind >= OPERATOR_FLOAT_NEGATE && kind <= OPERATOR_FLOAT_MULTIPLY_ADD) {
    return number(apply_to_floats(terms, expression, in));
  }
  switch (kind) {
  case OPERATOR_LOAD:
    return load(evaluation, expression->type, in[0]);
  case OPERATOR_EQUAL:
    return number(equal(evaluation, type, in[0], in[1]));
  case OPERATOR_NOT_EQUAL:
    return number(term_not(terms, equal(evaluation, type, in[0], in[1])));
  case OPERATOR_LESS:
    return number(less(evaluation, type, in[0], in[1]));
  case OPERATOR_LESS_EQUAL:
    return number(less_equal(evaluation, type, in[0], in[1]));
  case OPERATOR_CAST:
    return cast(evaluation, expression->type, type, in[0]);
  case OPERATOR_REINTERPRET:
  case OPERATOR_POINTER_OFFSET:
    return number(in[0].bits);
  case OPERATOR_POINTER_ADD:
    return (SymbolicValue){term_add(terms, in[0].bits, in[1].bits), in[0].object};
  case OPERATOR_POINTER_DIFFERENCE:
    return number(pointers_difference(executor, state, in[0], in[1]));
  case OPERATOR_OBJECT_SIZE:
    return number(pointers_object_size(executor, in[0]));
  case OPERATOR_SAME_OBJECT:
    return number(pointers_same_object(executor, in[0], in[1]));
  case OPERATOR_READABLE:
  case OPERATOR_WRITABLE:
    return number(
        pointers_can_access(executor, state, in[0], in[1].bits, kind == OPERATOR_WRITABLE));
  case OPERATOR_FREEABLE:
    return number(pointers_can_free(executor, state, in[0]));
  default:
    return number(apply_to_integers(executor, kind, type_is_signed(type), in[0].bits, in[1].bits));
  }
}

static SymbolicValue evaluate_at_entry(const Evaluation *evaluation, const Expression *expression) {
  Evaluation earlier = *evaluation;
  earlier.state = evaluation->entry;
  return evaluate_in(&earlier, expression);
}

static bool involves_pointer(const Expression *expression) {
  return expression->type.kind == TYPE_POINTER || expression->kind == OPERATOR_HEAP_IS_EMPTY ||
         expression->kind == OPERATOR_HEAP_IS_TRACKED ||
         (expression->operand_count > 0 && expression->operands[0]->type.kind == TYPE_POINTER);
}

static SymbolicValue evaluate_in(const Evaluation *evaluation, const Expression *expression) {
  Executor *executor = evaluation->executor;
  if (executor->forgets_memory && involves_pointer(expression)) {
    return number(executor_fresh(executor, expression->type.width));
  }
  switch (expression->kind) {
  case OPERATOR_CONSTANT:
    return number(term_constant(executor->terms, expression->type.width, expression->value));
  case OPERATOR_VARIABLE:
    return read_slot(evaluation, expression);
  case OPERATOR_ADDRESS:
    return expression->variable->owner
               ? read_slot(evaluation, expression)
               : start_of(executor, objects_of_global(expression->variable));
  case OPERATOR_FUNCTION_ADDRESS:
    return start_of(executor, objects_of_function(executor->program, expression->function));
  case OPERATOR_AND:
  case OPERATOR_OR:
    return number(short_circuit(evaluation, expression));
  case OPERATOR_CONDITIONAL:
    return conditional(evaluation, expression);
  case OPERATOR_HEAP_IS_EMPTY:
    return number(leaks_heap_is_empty(executor, evaluation->state, 0));
  case OPERATOR_HEAP_IS_TRACKED:
    return number(leaks_heap_is_tracked(executor, evaluation->frame, evaluation->state));
  case OPERATOR_AT_ENTRY:
    return evaluate_at_entry(evaluation, expression->operands[0]);
  default:
    break;
  }
  SymbolicValue operands[EXPRESSION_MAXIMUM_OPERANDS] = {0};
  for (unsigned i = 0; i < expression->operand_count; i++) {
    operands[i] = evaluate_in(evaluation, expression->operands[i]);
  }
  return apply(evaluation, expression, operands);
}

SymbolicValue evaluate(Executor *executor, const Frame *frame, const SymbolicState *state,
                       const Expression *expression) {
  return evaluate_in(&(Evaluation){executor, frame, state, NULL, TERM_TRUE}, expression);
}

Term evaluate_condition(Executor *executor, const Frame *frame, const SymbolicState *state,
                        const Expression *expression) {
  return decide(&(Evaluation){executor, frame, state, NULL, TERM_TRUE}, expression);
}

Term evaluate_guessed(Executor *executor, const Frame *frame, const SymbolicState *state,
                      const SymbolicState *entry, const Expression *expression) {
  return evaluate_in(&(Evaluation){executor, frame, state, entry, TERM_TRUE}, expression).bits;
}
