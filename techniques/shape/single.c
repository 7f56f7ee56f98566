// A field is unfolded before it is read or destroyed, so trees are never changed or cut off here.
// What is not known exactly is forgotten, which can only make later checks fail.
#include "techniques/shape/single.h"

#include "analysis/intervals/interval.h"
#include "techniques/shape/numbers.h"
#include "techniques/shape/unfold.h"

enum {
  MOST_FIELDS = 256,
};

// The bytes that an access may touch. It touches all of them if it `is_exact`.
typedef struct Span {
  uint32_t node;
  uint32_t start;
  uint32_t end;
  bool is_exact;
} Span;

static bool overlaps(const HeapValue *field, Span span) {
  return field->start < span.end && span.start < field->start + field->size;
}

// The bytes must be free.
static void insert(Heap *heap, uint32_t index, uint32_t start, uint32_t end, HeapValue value) {
  HeapNode *node = heap_node(heap, index);
  if (value.kind == VALUE_ANY || start >= end) {
    return;
  }
  if (node->fields.count == MOST_FIELDS) {
    path_stop(heap->path, STOP_TOO_COSTLY);
  }
  value.start = start;
  value.size = end - start;
  number_name(heap, &value);
  VECTOR_PUSH(&node->fields, value);
  size_t position = node->fields.count - 1;
  for (; position > 0 && node->fields.items[position - 1].start > start; position--) {
    node->fields.items[position] = node->fields.items[position - 1];
  }
  node->fields.items[position] = value;
}

static void unfold_span(Heap *heap, Span span) {
  VECTOR_EACH(field, &heap_node(heap, span.node)->fields) {
    if (overlaps(field, span)) {
      unfold_field(heap, span.node, field);
    }
  }
}

static void forget(Heap *heap, Span span) {
  unfold_span(heap, span);
  HeapNode *node = heap_node(heap, span.node);
  Span zeros = span;
  size_t kept = 0;
  VECTOR_EACH(field, &node->fields) {
    if (!overlaps(field, span)) {
      node->fields.items[kept++] = *field;
    } else if (field->kind == VALUE_ZEROS) {
      zeros.start = (uint32_t)key_minimum(zeros.start, field->start);
      zeros.end = (uint32_t)key_maximum(zeros.end, field->start + field->size);
    }
  }
  node->fields.count = kept;
  heap->path->work += kept / 4;
  insert(heap, span.node, zeros.start, span.start, value_of_kind(VALUE_ZEROS));
  insert(heap, span.node, span.end, zeros.end, value_of_kind(VALUE_ZEROS));
}

HeapValue single_get(const Heap *heap, const Variable *variable) {
  const HeapValue *field = node_field(heap_node(heap, NODE_VARIABLES), variable->id);
  if (field) {
    return *field;
  }
  return variable->in_memory ? value_of_kind(VALUE_ANY) : number_any(variable->type);
}

void single_set(Heap *heap, const Variable *variable, HeapValue value) {
  forget(heap, (Span){NODE_VARIABLES, variable->id, variable->id + 1, true});
  insert(heap, NODE_VARIABLES, variable->id, variable->id + 1, value);
}

HeapValue single_allocate(Heap *heap, HeapValue size, bool is_on_heap) {
  HeapNode node = {.kind = NODE_SINGLE,
                   .is_on_heap = is_on_heap,
                   .size = (uint32_t)key_minimum(size.low, OFFSET_LIMIT)};
  node.may_be_larger = size.high > node.size;
  return value_pointer(heap_add_node(heap, &node));
}

void single_release(Heap *heap, uint32_t node) {
  unfold_span(heap, (Span){node, 0, OFFSET_LIMIT, true});
  heap_remove_nodes(heap, node_set_of(node));
  VECTOR_EACH(other, &heap->nodes) {
    VECTOR_EACH(field, &other->fields) {
      if (value_points_to(field, node)) {
        *field = (HeapValue){.kind = VALUE_DANGLING, .start = field->start, .size = field->size};
      }
    }
  }
}

bool single_is_valid(const Heap *heap, HeapValue pointer, HeapValue size, bool writes) {
  if (size.high == 0) {
    return true;
  }
  if (pointer.kind != VALUE_POINTER || pointer.offset < 0) {
    return false;
  }
  const HeapNode *node = heap_node(heap, pointer.node);
  return size.high + pointer.offset + pointer.spread <= node->size &&
         !(writes && node->is_read_only);
}

bool single_is_null(HeapValue pointer) {
  return pointer.kind == VALUE_ABSOLUTE && pointer.offset == 0 && pointer.spread == 0;
}

bool single_is_freeable(const Heap *heap, HeapValue pointer) {
  return single_is_null(pointer) ||
         (pointer.kind == VALUE_POINTER && pointer.offset == 0 && pointer.spread == 0 &&
          heap_node(heap, pointer.node)->is_on_heap);
}

// The size may not be surely zero.
static Span span_of(const Heap *heap, HeapValue pointer, HeapValue size, bool writes) {
  if (!single_is_valid(heap, pointer, size, writes)) {
    path_stop(heap->path, STOP_UNPROVED);
  }
  uint32_t start = (uint32_t)pointer.offset;
  return (Span){pointer.node, start, start + pointer.spread + (uint32_t)size.high,
                pointer.spread == 0 && size.low == size.high};
}

static HeapValue zero_of(Type type) {
  return type.kind == TYPE_POINTER ? value_of_kind(VALUE_ABSOLUTE) : number_constant(type, 0);
}

static HeapValue read_field(Heap *heap, HeapValue *field, Span span, Type type) {
  bool is_zero = field->kind == VALUE_ZEROS || single_is_null(*field) ||
                 (field->kind == VALUE_NUMBER && field->low == 0 && field->high == 0);
  if (is_zero && field->start <= span.start && span.end <= field->start + field->size) {
    return zero_of(type);
  }
  if (!span.is_exact || field->start != span.start || field->start + field->size != span.end) {
    return number_any(type);
  }
  if (field->kind == VALUE_NUMBER) {
    return field->type.width == type.width ? number_convert(*field, type) : number_any(type);
  }
  if (type.kind != TYPE_POINTER) {
    return number_any(type);
  }
  unfold_field(heap, span.node, field);
  return *field;
}

HeapValue single_load(Heap *heap, HeapValue pointer, Type type) {
  Span span = span_of(heap, pointer, number_constant(type_unsigned(32), type_bytes(type)), false);
  HeapNode *node = heap_node(heap, span.node);
  VECTOR_EACH(field, &node->fields) {
    if (overlaps(field, span)) {
      return read_field(heap, field, span, type);
    }
  }
  if (!span.is_exact || node->is_read_only || !number_tracks(type)) {
    return number_any(type);
  }
  // Kept, so that what a test finds out about it is known at the next load.
  insert(heap, span.node, span.start, span.end, number_any(type));
  return *node_field(node, span.start);
}

void single_store(Heap *heap, HeapValue pointer, HeapValue size, HeapValue value) {
  if (size.high == 0) {
    return;
  }
  Span span = span_of(heap, pointer, size, true);
  forget(heap, span);
  if (span.is_exact) {
    insert(heap, span.node, span.start, span.end, value);
  }
}

void single_copy(Heap *heap, HeapValue destination, HeapValue source, HeapValue size) {
  if (size.high == 0) {
    return;
  }
  Span from = span_of(heap, source, size, false);
  Span to = span_of(heap, destination, size, true);
  HeapValue copied[MOST_FIELDS];
  size_t count = 0;
  if (from.is_exact && to.is_exact) {
    unfold_span(heap, from);
    VECTOR_EACH(field, &heap_node(heap, from.node)->fields) {
      HeapValue part = *field;
      part.start = (uint32_t)key_maximum(field->start, from.start);
      part.size = (uint32_t)key_minimum(field->start + field->size, from.end) - part.start;
      if (overlaps(field, from) && (part.size == field->size || field->kind == VALUE_ZEROS)) {
        copied[count++] = part;
      }
    }
  }
  forget(heap, to);
  for (size_t i = 0; i < count; i++) {
    uint32_t start = copied[i].start - from.start + to.start;
    insert(heap, to.node, start, start + copied[i].size, copied[i]);
  }
}
