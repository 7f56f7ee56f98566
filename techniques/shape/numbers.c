// Ranges live in the fields, and the order in Heap.orders, which is kept transitive.
#include "techniques/shape/numbers.h"

#include "analysis/intervals/interval.h"

static uint64_t symbol_bit(uint32_t symbol) {
  return symbol == SYMBOL_NONE ? 0 : (uint64_t)1 << symbol;
}

bool number_tracks(Type type) {
  return interval_tracks(type) && type.kind != TYPE_FLOAT;
}

HeapValue number_range(Type type, SignedBits low, SignedBits high) {
  return (HeapValue){.kind = VALUE_NUMBER, .type = type, .low = low, .high = high};
}

HeapValue number_any(Type type) {
  if (!number_tracks(type)) {
    return value_of_kind(VALUE_ANY);
  }
  return number_range(type, key_of_bits(type, type_minimum(type)),
                      key_of_bits(type, type_maximum(type)));
}

HeapValue number_constant(Type type, Bits bits) {
  if (!number_tracks(type)) {
    return value_of_kind(VALUE_ANY);
  }
  SignedBits key = key_of_bits(type, bits_truncate(bits, type.width));
  return number_range(type, key, key);
}

HeapValue number_convert(HeapValue number, Type type) {
  HeapValue any = number_any(type);
  if (any.kind == VALUE_NUMBER && any.low <= number.low && number.high <= any.high) {
    number.type = type;
    return number;
  }
  return number.low == number.high ? number_constant(type, (Bits)number.low) : any;
}

static uint8_t new_symbol(Heap *heap) {
  if (heap->orders.count == SYMBOL_LIMIT) {
    return SYMBOL_NONE;
  }
  VECTOR_PUSH(&heap->orders, (Order){0});
  return (uint8_t)(heap->orders.count - 1);
}

void number_name(Heap *heap, HeapValue *value) {
  if (value->kind == VALUE_NUMBER && value->symbol == SYMBOL_NONE && value->low != value->high) {
    value->symbol = new_symbol(heap);
  }
}

// Orders `new_left` and `new_right` as `left` and `right` are.
static void copy_order(Heap *heap, uint32_t left, uint32_t right, uint32_t new_left,
                       uint32_t new_right) {
  Order *orders = heap->orders.items;
  orders[new_left].at_most |= orders[left].at_most & symbol_bit(right) ? symbol_bit(new_right) : 0;
  orders[new_left].below |= orders[left].below & symbol_bit(right) ? symbol_bit(new_right) : 0;
}

void number_instantiate(Heap *heap, HeapNode *node) {
  uint8_t originals[SYMBOL_LIMIT] = {0};
  uint32_t first = (uint32_t)heap->orders.count;
  VECTOR_EACH(field, &node->fields) {
    if (field->symbol != SYMBOL_NONE) {
      uint8_t original = field->symbol;
      field->symbol = new_symbol(heap);
      originals[field->symbol] = original;
    }
  }
  for (uint32_t copy = first; copy < heap->orders.count; copy++) {
    for (uint32_t other = 1; other < heap->orders.count; other++) {
      if (other >= first) {
        copy_order(heap, originals[copy], originals[other], copy, other);
      } else if (!(heap->pattern_symbols & symbol_bit(other))) {
        copy_order(heap, originals[copy], other, copy, other);
        copy_order(heap, other, originals[copy], other, copy);
      }
    }
  }
}

static bool symbol_precedes(const Heap *heap, uint32_t left, uint32_t right, bool strictly) {
  if (left == SYMBOL_NONE || right == SYMBOL_NONE) {
    return false;
  }
  const Order *order = &heap->orders.items[left];
  return (left == right && !strictly) ||
         ((strictly ? order->below : order->at_most) & symbol_bit(right));
}

bool number_precedes(const Heap *heap, const HeapValue *left, const HeapValue *right,
                     bool strictly) {
  return left->high + strictly <= right->low ||
         symbol_precedes(heap, left->symbol, right->symbol, strictly);
}

// The chain passes through `left` and `right`, which are single numbers, so it holds for patterns
// too.
static void add_order(Heap *heap, uint32_t left, uint32_t right, bool strictly) {
  if (left == SYMBOL_NONE || right == SYMBOL_NONE) {
    return;
  }
  Order above = heap->orders.items[right];
  above.at_most |= symbol_bit(right);
  for (uint32_t symbol = 1; symbol < heap->orders.count; symbol++) {
    if (symbol_precedes(heap, symbol, left, false)) {
      bool is_strict = strictly || symbol_precedes(heap, symbol, left, true);
      heap->orders.items[symbol].at_most |= above.at_most;
      heap->orders.items[symbol].below |= is_strict ? above.at_most : above.below;
    }
  }
}

static void narrow(Heap *heap, const HeapNode *node, HeapValue *field, SignedBits low,
                   SignedBits high) {
  low = key_maximum(low, field->low);
  high = key_minimum(high, field->high);
  if (low <= high) {
    field->low = low;
    field->high = high;
  } else if (node->kind == NODE_SINGLE) {
    path_stop(heap->path, STOP_FINISHED);
  }
}

static void assume_precedes(Heap *heap, const HeapValue *left, const HeapValue *right,
                            bool strictly) {
  VECTOR_EACH(node, &heap->nodes) {
    heap->path->work++;
    VECTOR_EACH(field, &node->fields) {
      if (symbol_precedes(heap, field->symbol, left->symbol, false)) {
        int gap = strictly + symbol_precedes(heap, field->symbol, left->symbol, true);
        narrow(heap, node, field, field->low, right->high - gap);
      }
      if (symbol_precedes(heap, right->symbol, field->symbol, false)) {
        int gap = strictly + symbol_precedes(heap, right->symbol, field->symbol, true);
        narrow(heap, node, field, left->low + gap, field->high);
      }
    }
  }
  add_order(heap, left->symbol, right->symbol, strictly);
}

bool number_test_less(Heap *heap, HeapValue left, HeapValue right) {
  if (number_precedes(heap, &left, &right, true)) {
    return true;
  }
  if (number_precedes(heap, &right, &left, false)) {
    return false;
  }
  bool is_less = path_choose(heap->path, 2);
  assume_precedes(heap, is_less ? &left : &right, is_less ? &right : &left, is_less);
  return is_less;
}

// Unequal numbers are followed as less and as greater, since a range has no holes.
bool number_test_equal(Heap *heap, HeapValue left, HeapValue right) {
  return !number_test_less(heap, left, right) && !number_test_less(heap, right, left);
}
