// The lives of objects in a walker's state. Globals share their first contents until written.
//
// Region 0 is no object, regions 1 to n are the n globals, and those from `static_count` on were
// made by the run. A dead region keeps its number, so that a pointer into it is known to dangle.
#include "techniques/exhaust/walk/walker.h"

#include <string.h>

bool datum_refers(Datum datum, Type type) {
  return type.kind == TYPE_POINTER ? datum.tag == DATUM_ANY || datum.raw.high != 0
                                   : datum.tag == DATUM_ADDRESS;
}

static void add_first_bytes(Region *image, const Variable *global) {
  Type type = raw_value_is_narrow_integer(global->type) ? global->type : type_unsigned(8);
  unsigned size = type_bytes(type);
  for (uint64_t offset = 0; offset < global->byte_count; offset += size) {
    uint64_t bits = 0;
    uint64_t rest = global->byte_count - offset;
    memcpy(&bits, global->bytes + offset, rest < size ? rest : size);
    if (bits != 0) {
      VECTOR_PUSH(&image->entries,
                  (Entry){offset, {raw_value_from_bits(type, bits), DATUM_KNOWN}, type});
    }
  }
}

// An image keeps no more than a checkpoint would, so that a write that is forgotten leaves no
// trace.
const Region *region_image(Walker *walker, uint32_t global) {
  const Program *program = walker->code.program;
  Region *image = &walker->images[global];
  const Variable *variable = program->globals.items[global - 1];
  if (walker->has_forgotten_globals && !variable->is_read_only) {
    walker->images[0] = walker->regions.items[global];
    walker->images[0].entries = (EntryList){0};
    walker->images[0].flags &= ~REGION_ZEROED;
    return &walker->images[0];
  }
  if (image->has_image) {
    return image;
  }
  *image = (Region){.size = variable->size, .site = variable->site, .has_image = true};
  image->flags = walker->regions.items[global].flags & ~REGION_ZEROED;
  if (variable->is_external) {
    return image;
  }
  bool keeps_numbers = !walker->precision || variable->is_read_only ||
                       walker->precision->tracked_in_site[variable->site] > 0;
  if (keeps_numbers) {
    image->flags |= REGION_ZEROED;
    add_first_bytes(image, variable);
  }
  VECTOR_EACH(initializer, &variable->initializers) {
    Datum value = {code_constant_value(program, initializer->value), DATUM_KNOWN};
    if (keeps_numbers || datum_refers(value, initializer->value->type)) {
      contents_put(walker, image, (Entry){initializer->offset, value, initializer->value->type});
    }
  }
  walker->work += image->entries.count;
  return image;
}

void region_drop_images(Walker *walker) {
  for (size_t global = 1; global <= walker->code.program->globals.count; global++) {
    VECTOR_FREE(&walker->images[global].entries);
    walker->images[global].has_image = false;
  }
}

static bool is_shared(const Walker *walker, uint32_t number) {
  return number != 0 && number <= walker->code.program->globals.count &&
         !walker->regions.items[number].is_written;
}

const Region *region_view(Walker *walker, uint32_t number) {
  return is_shared(walker, number) ? region_image(walker, number) : &walker->regions.items[number];
}

Region *region_for_writing(Walker *walker, uint32_t number) {
  Region *region = &walker->regions.items[number];
  if (is_shared(walker, number)) {
    const Region *image = region_image(walker, number);
    VECTOR_EACH(entry, &image->entries) {
      VECTOR_PUSH(&region->entries, *entry);
    }
    walker->work += image->entries.count;
    region->flags = image->flags;
    region->is_written = true;
    VECTOR_PUSH(&walker->written, number);
  }
  return region;
}

Datum region_create(Walker *walker, Datum size, uint32_t site, unsigned flags) {
  size = datum_split(walker, size);
  Region region = {.site = site, .flags = flags | REGION_LIVE};
  region.size = (uint64_t)datum_bounds(walker, size, program_size_type(walker->code.program)).low;
  region.flags |= size.tag == DATUM_KNOWN ? 0 : REGION_OPEN_ENDED;
  if (walker->recorder) {
    region.occurrence = recorder_add_object(walker->recorder, site);
  }
  walker->made[(flags & REGION_HEAP) != 0]++;
  VECTOR_PUSH(&walker->regions, region);
  return (Datum){{0, walker->regions.count - 1}, DATUM_KNOWN};
}

void region_kill(Walker *walker, uint32_t number) {
  Region *region = &walker->regions.items[number];
  if (!(region->flags & REGION_LIVE)) {
    return;
  }
  bool is_heap = region->flags & REGION_HEAP;
  VECTOR_FREE(&region->entries);
  region->flags = (region->flags & REGION_OPEN_ENDED) | (is_heap ? REGION_FREED : 0) |
                  (region->flags & REGION_MAYBE_FREED ? REGION_REPLACED : 0);
  region->died_after = walker->made[is_heap];
  region->depth = 0;
}

unsigned region_flags(const Walker *walker, const Region *region) {
  bool is_replaced = !(region->flags & REGION_LIVE) &&
                     walker->made[(region->flags & REGION_FREED) != 0] != region->died_after;
  return region->flags | (is_replaced ? REGION_REPLACED : 0);
}

// The unknown bytes that remain may be those of pointers.
static void forget_contents(Walker *walker, Region *region) {
  if (!(region->flags & REGION_READ_ONLY)) {
    region->entries.count = 0;
    region->flags &= ~REGION_ZEROED;
    walker->has_shown = true;
  }
}

void region_forget(Walker *walker, Datum pointer) {
  if (pointer.tag != DATUM_ANY) {
    forget_contents(walker, region_for_writing(walker, (uint32_t)pointer.raw.high));
    return;
  }
  walker->has_forgotten_globals = walker->has_shown = true;
  VECTOR_EACH(number, &walker->written) {
    forget_contents(walker, &walker->regions.items[*number]);
  }
  for (size_t number = walker->static_count; number < walker->regions.count; number++) {
    forget_contents(walker, &walker->regions.items[number]);
  }
  walker->work += walker->regions.count - walker->static_count;
}

static void maybe_free(Walker *walker, Region *region) {
  if (region->flags & REGION_HEAP) {
    forget_contents(walker, region);
    region->flags |= REGION_MAYBE_FREED;
  }
}

void region_free(Walker *walker, Datum pointer) {
  pointer = datum_split(walker, pointer);
  if (pointer.tag == DATUM_ANY) {
    for (size_t number = walker->static_count; number < walker->regions.count; number++) {
      maybe_free(walker, &walker->regions.items[number]);
    }
  } else if (pointer.tag != DATUM_KNOWN) {
    maybe_free(walker, &walker->regions.items[pointer.raw.high]);
  } else if (pointer.raw.low == 0 &&
             (walker->regions.items[pointer.raw.high].flags & REGION_HEAP)) {
    region_kill(walker, (uint32_t)pointer.raw.high);
  }
}
