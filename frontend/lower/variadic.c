// Packs the arguments for `...`. Each takes whole words. One more word comes first, and points to
// a byte for each word: the ArgumentKind of what starts there, or 0. So printf and scanf can check
// their arguments through any number of wrappers. va_arg never sees that word.
#include "frontend/lower/variadic.h"

#include "frontend/library/argument_kind.h"

static const Expression *constant_bytes(Lowerer *lowerer, const uint8_t *bytes, uint64_t count) {
  Variable *table = program_add_variable(lowerer->program, NULL, "kinds", type_unsigned(8));
  table->is_temporary = true;
  table->is_read_only = true;
  table->in_memory = true;
  table->alignment = 1;
  table->size = count;
  table->bytes = bytes;
  table->byte_count = count;
  return expression_address(lowerer->arena, lowerer->pointer, table);
}

const Expression *variadic_pack(Lowerer *lowerer, Node *const *nodes,
                                const Expression *const *values, size_t count) {
  if (count == 0) {
    return scalar_constant(lowerer, lowerer->pointer, 0);
  }
  const Types *types = lowerer->typed->types;
  uint64_t word = ctype_size(types->void_pointer);
  uint64_t size = word;
  for (size_t i = 0; i < count; i++) {
    size += ctype_slot_size(types, nodes[i]->type);
  }
  const Expression *buffer = emit_object(lowerer, size, NULL);
  uint8_t *kinds = arena_allocate(lowerer->arena, size / word + 1);
  uint64_t offset = word;
  for (size_t i = 0; i < count; i++) {
    Place slot = {.type = nodes[i]->type, .address = scalar_offset(lowerer, buffer, offset)};
    if (ctype_is_aggregate(slot.type)) {
      emit_copy(lowerer, slot.address, values[i], ctype_size(slot.type), NULL);
    } else {
      place_write(lowerer, slot, values[i]);
    }
    kinds[offset / word] = (uint8_t)argument_kind_of(slot.type);
    offset += ctype_slot_size(types, slot.type);
  }
  place_write(lowerer, (Place){.type = types->void_pointer, .address = buffer},
              constant_bytes(lowerer, kinds, size / word));
  return scalar_offset(lowerer, buffer, word);
}
