// Checks that a subscript stays within its array. The one exception is an array that ends a struct
// for which more was allocated, as programs did before C had flexible members.
#include "frontend/lower/lowerer.h"

typedef struct Subscript {
  const Node *array;
  const Expression *start;
  const Expression *index;
} Subscript;

// The largest struct or union that an array ends.
typedef struct Ending {
  const Node *whole;
  uint64_t offset; // of the array in it
  bool is_padded;  // a union holds the struct that the array ends, with room to spare
} Ending;

static const Expression *both(Lowerer *lowerer, const Expression *left, const Expression *right) {
  return !left || !right ? (left ? left : right)
                         : scalar_binary(lowerer, OPERATOR_AND, left, right);
}

static const Expression *either(Lowerer *lowerer, const Expression *left, const Expression *right) {
  return scalar_binary(lowerer, OPERATOR_OR, left, right);
}

static const Expression *bytes(Lowerer *lowerer, uint64_t count) {
  return scalar_constant(lowerer, lowerer->size, count);
}

static const Expression *measure(Lowerer *lowerer, Operator operation, const Expression *pointer) {
  return expression_new(lowerer->arena, operation, lowerer->size, &pointer);
}

static const Expression *is_in_object(Lowerer *lowerer, const Expression *pointer) {
  return scalar_binary(lowerer, OPERATOR_READABLE, pointer, bytes(lowerer, 1));
}

static const Expression *is_on_heap(Lowerer *lowerer, const Expression *pointer) {
  const Expression *back = expression_unary(lowerer->arena, OPERATOR_NEGATE,
                                            measure(lowerer, OPERATOR_POINTER_OFFSET, pointer));
  return expression_unary(lowerer->arena, OPERATOR_FREEABLE,
                          scalar_binary(lowerer, OPERATOR_POINTER_ADD, pointer, back));
}

// NULL if it holds whatever the index is.
static const Expression *below(Lowerer *lowerer, const Expression *index, uint64_t length) {
  return length > type_maximum(index->type)
             ? NULL
             : scalar_binary(lowerer, OPERATOR_LESS, index,
                             scalar_constant(lowerer, index->type, length));
}

static const Expression *below_length(Lowerer *lowerer, const CType *array,
                                      const Expression *index) {
  if (!array->length_symbol) {
    return below(lowerer, index, array->length);
  }
  const Expression *length = place_read(lowerer, place_of_symbol(lowerer, array->length_symbol));
  Type type =
      index->type.width > length->type.width ? type_unsigned(index->type.width) : length->type;
  return scalar_binary(lowerer, OPERATOR_LESS, scalar_convert(lowerer, index, type),
                       scalar_convert(lowerer, length, type));
}

static const Expression *element_is_in_object(Lowerer *lowerer, Subscript subscript) {
  uint64_t size = ctype_size(subscript.array->type->target);
  const Expression *offset =
      scalar_binary(lowerer, OPERATOR_MULTIPLY,
                    scalar_convert(lowerer, subscript.index, lowerer->size), bytes(lowerer, size));
  return both(
      lowerer, below(lowerer, subscript.index, ctype_maximum_size(lowerer->typed->types) / size),
      is_in_object(lowerer, scalar_binary(lowerer, OPERATOR_POINTER_ADD, subscript.start, offset)));
}

static Ending find_ending(const Node *array) {
  Ending ending = {.whole = array};
  for (; tree_is_last_member(ending.whole); ending.whole = ending.whole->first) {
    const CType *outer = ending.whole->first->type;
    ending.offset += ending.whole->offset;
    ending.is_padded |= outer->record->is_union && ending.whole != array &&
                        ctype_size(outer) > ctype_size(ending.whole->type);
  }
  return ending;
}

static const Expression *is_no_multiple(Lowerer *lowerer, const Expression *size, uint64_t unit) {
  return scalar_truth(lowerer,
                      scalar_binary(lowerer, OPERATOR_REMAINDER, size, bytes(lowerer, unit)));
}

// Whether the struct is no part of a larger one, as far as the program's types tell. NULL if so.
static const Expression *stands_alone(Lowerer *lowerer, const Record *record,
                                      const Expression *start) {
  const Expression *object_size = measure(lowerer, OPERATOR_OBJECT_SIZE, start);
  const Expression *condition = NULL;
  if (record->inner_exposures > 0) {
    condition = is_on_heap(lowerer, start);
    VECTOR_EACH(size, &record->holder_sizes) {
      condition = emit_limit_depth(
          lowerer, both(lowerer, condition, is_no_multiple(lowerer, object_size, *size)));
    }
    return condition;
  }
  VECTOR_EACH(size, &record->variable_sizes) {
    if (*size == 0) {
      return is_on_heap(lowerer, start);
    }
    const Expression *differs =
        scalar_binary(lowerer, OPERATOR_NOT_EQUAL, object_size, bytes(lowerer, *size));
    condition = emit_limit_depth(lowerer, both(lowerer, condition, differs));
  }
  return condition ? either(lowerer, is_on_heap(lowerer, start), condition) : NULL;
}

// Whether the struct starts its object, and that is no array of such structs.
static const Expression *is_only_element(Lowerer *lowerer, Ending ending, const Expression *start) {
  const CType *type = ending.whole->type;
  const Expression *is_first =
      scalar_binary(lowerer, OPERATOR_EQUAL, measure(lowerer, OPERATOR_POINTER_OFFSET, start),
                    bytes(lowerer, ending.offset));
  if (!type->record->is_stepped) {
    return is_first;
  }
  const Expression *size = measure(lowerer, OPERATOR_OBJECT_SIZE, start);
  return both(lowerer, is_first, is_no_multiple(lowerer, size, ctype_size(type)));
}

// When an element past the declared length is fine. NULL if it never is.
static const Expression *is_in_extension(Lowerer *lowerer, Subscript subscript) {
  Ending ending = find_ending(subscript.array);
  const Node *whole = ending.whole;
  bool is_one_element = subscript.array->type->length == 1;
  if (whole == subscript.array) {
    return NULL;
  }
  if (whole->kind == NODE_SYMBOL) {
    return ending.is_padded ? element_is_in_object(lowerer, subscript) : NULL;
  }
  // `p[i]` is taken for an element of an array, which the next one follows.
  bool is_first = whole->kind == NODE_INDEX && !tree_indexed_array(whole) && is_one_element &&
                  whole->second->kind == NODE_CONSTANT && whole->second->value == 0;
  if (whole->kind != NODE_DEREFERENCE && !is_first) {
    return NULL;
  }
  const Expression *condition = both(lowerer, element_is_in_object(lowerer, subscript),
                                     stands_alone(lowerer, whole->type->record, subscript.start));
  if (ending.is_padded) {
    return condition;
  }
  const Expression *is_larger = is_in_object(
      lowerer, scalar_offset(lowerer, subscript.start, ctype_size(whole->type) - ending.offset));
  if (!is_one_element) {
    is_larger = both(lowerer, is_larger, is_only_element(lowerer, ending, subscript.start));
  }
  // A size that is computed with offsetof may end within the struct's own padding.
  return both(lowerer, condition,
              is_one_element ? either(lowerer, is_larger, is_on_heap(lowerer, subscript.start))
                             : is_larger);
}

// NULL if it holds whatever the index is.
static const Expression *below_end(Lowerer *lowerer, Subscript subscript) {
  const CType *type = subscript.array->type;
  bool is_flexible = !type->length_symbol && type->length == 0 &&
                     (!type->has_length || subscript.array->kind == NODE_MEMBER);
  if (ctype_size(type->target) == 0) {
    return is_flexible ? NULL : below_length(lowerer, type, subscript.index);
  }
  if (is_flexible) {
    // A pointer to no object is left to the check on pointers.
    const Expression *whole =
        scalar_offset(lowerer, subscript.start, -(Bits)find_ending(subscript.array).offset);
    return either(lowerer, element_is_in_object(lowerer, subscript),
                  scalar_not(lowerer, is_in_object(lowerer, whole)));
  }
  const Expression *condition = below_length(lowerer, type, subscript.index);
  const Expression *extension = condition ? is_in_extension(lowerer, subscript) : NULL;
  return extension ? either(lowerer, condition, extension) : condition;
}

static void emit_check(Lowerer *lowerer, BoundsCheck check) {
  char text[SYNTAX_SPELLING_SIZE];
  const Syntax *syntax = check.node->syntax;
  emit_assert(lowerer, PROPERTY_ARRAY_BOUNDS, check.condition, check.node->location,
              arena_format(lowerer->arena, "index out of bounds in %s",
                           syntax ? syntax_spell(text, syntax) : "an array"));
}

void bounds_check_waiting(Lowerer *lowerer, size_t first) {
  for (size_t i = first; i < lowerer->waiting.count; i++) {
    emit_check(lowerer, lowerer->waiting.items[i]);
  }
  lowerer->waiting.count = first;
}

void bounds_join_waiting(Lowerer *lowerer, size_t first, Variable *result) {
  const Expression *condition = NULL;
  const Node *subscript = NULL;
  while (lowerer->waiting.count > first) {
    BoundsCheck check = VECTOR_POP(&lowerer->waiting);
    condition = emit_limit_depth(lowerer, both(lowerer, check.condition, condition));
    subscript = subscript ? subscript : check.node;
  }
  if (condition) {
    emit_assign(lowerer, result, condition);
    CONTEXT_PUSH(lowerer->context, &lowerer->waiting,
                 (BoundsCheck){subscript, expression_variable(lowerer->arena, result)});
  }
}

void bounds_check(Lowerer *lowerer, const Node *subscript, const Expression *start,
                  const Expression *index, Access access) {
  const Node *array = tree_indexed_array(subscript);
  if (index->kind == OPERATOR_CONSTANT && index->value < array->type->length &&
      index->value <= type_maximum(index->type)) {
    return;
  }
  const Expression *condition = below_end(lowerer, (Subscript){array, start, index});
  if (type_is_signed(index->type)) {
    const Expression *zero = scalar_constant(lowerer, index->type, 0);
    condition = both(lowerer, scalar_binary(lowerer, OPERATOR_LESS_EQUAL, zero, index), condition);
  }
  if (condition && access == ACCESS_PART) {
    // Offsets are computed from a null pointer, with any index.
    condition = either(lowerer, condition, scalar_not(lowerer, is_in_object(lowerer, start)));
  }
  if (condition && access != ACCESS_AFTER_CALL) {
    emit_check(lowerer, (BoundsCheck){subscript, condition});
  } else if (condition) {
    CONTEXT_PUSH(lowerer->context, &lowerer->waiting,
                 (BoundsCheck){subscript, emit_protect(lowerer, condition, EFFECT_CALL)});
  }
}
