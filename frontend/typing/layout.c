// Places the members of a struct or union as gcc does for the System V x86 ABIs.
#include "frontend/typing/checker.h"

static Bits round_up(Bits value, Bits multiple) {
  return (value + multiple - 1) / multiple * multiple;
}

static uint32_t larger(uint32_t left, uint32_t right) {
  return left > right ? left : right;
}

static uint32_t capped(uint32_t alignment, unsigned pack) {
  return pack && alignment > pack ? pack : alignment;
}

static Bits place_bit_field(Member *member, Bits position, unsigned pack) {
  uint32_t natural = ctype_alignment(member->type);
  Bits unit = 8 * (Bits)natural;
  uint32_t wanted = member->alignment;
  if (member->bit_width == 0) {
    member->alignment = 1;
    return round_up(position, 8 * (Bits)larger(natural, wanted));
  }
  if (wanted) {
    position = round_up(position, 8 * (Bits)capped(wanted, pack));
  }
  // A field may not span more units of alignment than its declared type does.
  Bits spanned = round_up(position % unit + member->bit_width, unit);
  if (!member->is_packed && !pack && spanned > 8 * (Bits)member->type->size) {
    position = round_up(position, unit);
  }
  uint32_t own = member->is_packed && !pack ? 1 : natural;
  member->alignment = member->name ? capped(larger(own, wanted), pack) : 1;
  return position;
}

static Bits place_member(Member *member, Bits position, unsigned pack) {
  uint32_t own = member->is_packed ? 1 : ctype_alignment(member->type);
  member->alignment = capped(larger(own, member->alignment), pack);
  return round_up(position, 8 * (Bits)member->alignment);
}

bool layout_record(Record *record, unsigned pack, uint32_t alignment, uint64_t limit) {
  Bits end = 0;
  record->alignment = larger(alignment, 1);
  VECTOR_EACH(member, &record->members) {
    record->holds_volatile |= ctype_holds_volatile(member->type);
    record->holds_pointer |= ctype_holds_pointer(member->type);
    Bits position = record->is_union ? 0 : end;
    position = member->is_bit_field ? place_bit_field(member, position, pack)
                                    : place_member(member, position, pack);
    member->offset = (uint64_t)(position / 8);
    member->bit_offset = (uint8_t)(position % 8);
    position += member->is_bit_field ? member->bit_width : 8 * (Bits)ctype_size(member->type);
    end = position > end ? position : end;
    record->alignment = larger(record->alignment, member->alignment);
  }
  Bits size = round_up(end, 8 * (Bits)record->alignment) / 8;
  record->size = (uint64_t)size;
  return size <= limit;
}
