// Simplifies operations on pointers whose object is known.
#include "ir/addresses.h"
#include "ir/fold_rules.h"
#include "ir/program.h"

enum {
  // Keeps the cost of folding one load constant.
  MOST_INITIALIZERS_SEARCHED = 1024,
};

const Expression *fold_pointer_base(const Expression *pointer) {
  return pointer->kind == OPERATOR_POINTER_ADD ? pointer->operands[0] : pointer;
}

const Expression *fold_pointer_offset(Arena *arena, const Expression *pointer) {
  return pointer->kind == OPERATOR_POINTER_ADD
             ? pointer->operands[1]
             : expression_constant(arena, type_unsigned(pointer->type.width), 0);
}

const Expression *fold_within(Arena *arena, const Expression *offset, const Expression *size,
                              const Expression *object_size) {
  const Expression *last = fold_binary(arena, OPERATOR_SUBTRACT, object_size, size);
  return fold_or(
      arena, fold_binary(arena, OPERATOR_EQUAL, size, expression_constant(arena, size->type, 0)),
      fold_and(arena, fold_binary(arena, OPERATOR_LESS_EQUAL, size, object_size),
               fold_binary(arena, OPERATOR_LESS_EQUAL, offset, last)));
}

const Expression *fold_initial_value(Arena *arena, const Variable *global, uint64_t offset,
                                     Type type) {
  unsigned length = type_bytes(type);
  if (global->is_external || global->initializers.count > MOST_INITIALIZERS_SEARCHED) {
    return NULL;
  }
  for (size_t i = global->initializers.count; i-- > 0;) {
    const Initializer *initializer = &global->initializers.items[i];
    const Expression *value = initializer->value;
    if (initializer->offset < offset + length &&
        offset < initializer->offset + type_bytes(value->type)) {
      value = fold_expression(arena, value);
      bool is_exact = initializer->offset == offset && value->type.width == type.width;
      if (is_exact && type_equal(value->type, type)) {
        return value;
      }
      return is_exact && fold_is_constant(value) && type.kind != TYPE_POINTER
                 ? expression_constant(arena, type, value->value)
                 : NULL;
    }
  }
  Bits bits = 0;
  for (unsigned i = length; i-- > 0;) {
    bits = bits << 8 | (offset + i < global->byte_count ? global->bytes[offset + i] : 0);
  }
  return type.kind == TYPE_POINTER && bits != 0 ? NULL : expression_constant(arena, type, bits);
}

static bool names_object(const Expression *base) {
  return base->kind == OPERATOR_ADDRESS || base->kind == OPERATOR_FUNCTION_ADDRESS;
}

static const Variable *global_of(const Expression *base) {
  return base->kind == OPERATOR_ADDRESS && !base->variable->owner ? base->variable : NULL;
}

static const Expression *fold_move(Arena *arena, const Expression *node) {
  const Expression *pointer = node->operands[0];
  const Expression *distance = node->operands[1];
  if (expression_is_constant(distance, 0)) {
    return pointer;
  }
  if (fold_is_constant(pointer) && fold_is_constant(distance)) {
    return expression_constant(arena, node->type, pointer->value + distance->value);
  }
  if (pointer->kind == OPERATOR_POINTER_ADD) {
    return fold_binary(arena, OPERATOR_POINTER_ADD, pointer->operands[0],
                       fold_binary(arena, OPERATOR_ADD, pointer->operands[1], distance));
  }
  return node;
}

static const Expression *fold_load(Arena *arena, const Expression *load) {
  const Expression *pointer = load->operands[0];
  const Variable *global = global_of(fold_pointer_base(pointer));
  if (!global || !global->is_read_only) {
    return load;
  }
  const Expression *offset = fold_pointer_offset(arena, pointer);
  if (!fold_is_constant(offset) || offset->value + type_bytes(load->type) > global->size) {
    return load;
  }
  const Expression *value = fold_initial_value(arena, global, (uint64_t)offset->value, load->type);
  return value ? value : load;
}

static const Expression *fold_access(Arena *arena, const Expression *node) {
  const Expression *pointer = node->operands[0];
  const Expression *size = node->operands[1];
  const Expression *base = fold_pointer_base(pointer);
  const Variable *global = global_of(base);
  if (expression_is_constant(size, 0)) {
    return expression_bool(arena, true);
  }
  if (!global && !fold_is_constant(base)) {
    return node;
  }
  bool is_allowed = global && (node->kind == OPERATOR_READABLE || !global->is_read_only);
  return fold_within(arena, fold_pointer_offset(arena, pointer), size,
                     expression_constant(arena, size->type, is_allowed ? global->size : 0));
}

// Two pointers into one object.
static const Expression *fold_siblings(Arena *arena, const Expression *node) {
  const Expression *left = fold_pointer_offset(arena, node->operands[0]);
  const Expression *right = fold_pointer_offset(arena, node->operands[1]);
  Type ordered = type_signed(left->type.width);
  switch (node->kind) {
  case OPERATOR_SAME_OBJECT:
    return expression_bool(arena, true);
  case OPERATOR_POINTER_DIFFERENCE:
    return fold_binary(arena, OPERATOR_SUBTRACT, left, right);
  case OPERATOR_EQUAL:
  case OPERATOR_NOT_EQUAL:
    return fold_binary(arena, (Operator)node->kind, left, right);
  default:
    if (!names_object(fold_pointer_base(node->operands[0]))) {
      return node;
    }
    return fold_binary(arena, (Operator)node->kind, fold_cast(arena, ordered, left),
                       fold_cast(arena, ordered, right));
  }
}

bool fold_is_marker(const Expression *pointer) {
  return fold_is_constant(pointer) && address_is_in_margin(pointer->value, pointer->type.width);
}

// At least. A variable-length array counts as empty.
static uint64_t size_of(const Expression *base) {
  return base->kind == OPERATOR_ADDRESS ? base->variable->size : 0;
}

// For pointers with different bases. Two objects that are named together are alive together.
static bool have_different_addresses(Arena *arena, const Expression *left,
                                     const Expression *right) {
  const Expression *left_base = fold_pointer_base(left);
  const Expression *right_base = fold_pointer_base(right);
  if (!names_object(left_base) || !names_object(right_base)) {
    return (names_object(left_base) && fold_is_marker(right)) ||
           (names_object(right_base) && fold_is_marker(left));
  }
  const Expression *lead = fold_binary(arena, OPERATOR_SUBTRACT, fold_pointer_offset(arena, left),
                                       fold_pointer_offset(arena, right));
  if (!fold_is_constant(lead)) {
    return false;
  }
  SignedBits bytes = bits_signed(lead->value, lead->type.width);
  return addresses_must_differ(bytes, bytes, size_of(left_base), size_of(right_base));
}

static const Expression *fold_pair(Arena *arena, const Expression *node) {
  const Expression *left = fold_pointer_base(node->operands[0]);
  const Expression *right = fold_pointer_base(node->operands[1]);
  if (expression_equal(left, right)) {
    return fold_siblings(arena, node);
  }
  bool differ = false;
  if (node->kind == OPERATOR_SAME_OBJECT) {
    differ = (names_object(left) && (names_object(right) || fold_is_constant(right))) ||
             (names_object(right) && fold_is_constant(left));
  } else if (node->kind == OPERATOR_EQUAL || node->kind == OPERATOR_NOT_EQUAL) {
    differ = have_different_addresses(arena, node->operands[0], node->operands[1]);
  }
  return differ ? expression_bool(arena, node->kind == OPERATOR_NOT_EQUAL) : node;
}

const Expression *fold_pointer_operation(Arena *arena, const Expression *node) {
  const Expression *pointer = node->operands[0];
  const Expression *base = fold_pointer_base(pointer);
  switch (node->kind) {
  case OPERATOR_POINTER_ADD:
    return fold_move(arena, node);
  case OPERATOR_LOAD:
    return fold_load(arena, node);
  case OPERATOR_READABLE:
  case OPERATOR_WRITABLE:
    return fold_access(arena, node);
  case OPERATOR_POINTER_OFFSET:
    return names_object(base) ? fold_pointer_offset(arena, pointer) : node;
  case OPERATOR_OBJECT_SIZE:
    return global_of(base) ? expression_constant(arena, node->type, base->variable->size) : node;
  case OPERATOR_FREEABLE:
    return names_object(base) || fold_is_constant(pointer)
               ? expression_bool(arena, expression_is_constant(pointer, 0))
               : node;
  default:
    return fold_pair(arena, node);
  }
}
