// Turns heap objects into summaries. An object is folded only if every pointer to it and from it is
// accounted for by its rule, so unfolding can give the very same heap back.
//
// Of two objects that point to each other, the one whose pointer has the lower offset owns the
// other.
#include "ir/concrete/explore/shape/summary.h"

typedef struct Folder {
  Walker *walker;
  uint32_t *references;
} Folder;

// An object that is being turned into a rule.
typedef struct Draft {
  uint32_t object;
  uint32_t owner;
  uint64_t owning_offset; // of the owner's pointer
  Rule rule;
  Datum to_owner;
  Datum hole;
  uint32_t carrier;  // the child with the hole, or the object itself
  uint32_t absorbed; // pointers to the object from itself and its children
  uint32_t exits;
} Draft;

static Region *region_of(const Folder *folder, uint64_t number) {
  return &folder->walker->regions.items[number];
}

static uint32_t *references_to(const Folder *folder, uint64_t number) {
  return &folder->references[number - folder->walker->static_count];
}

static bool is_summary(const Folder *folder, uint64_t number) {
  return region_of(folder, number)->flags & REGION_SUMMARY;
}

static const Signature *signature_of(const Folder *folder, uint64_t summary) {
  return &folder->walker->grammar->shapes.items[region_of(folder, summary)->size].signature;
}

static bool points_to(const Entry *entry, uint64_t number) {
  return entry->type.kind == TYPE_POINTER && entry->datum.tag == DATUM_KNOWN &&
         entry->datum.cell.high == number && entry->datum.cell.low < SUMMARY_LAST;
}

static bool points_back(const Folder *folder, uint64_t holder, const Entry *entry,
                        uint64_t object) {
  if (is_summary(folder, holder)) {
    return entry->offset == SUMMARY_OWNER;
  }
  VECTOR_EACH(forward, &region_of(folder, object)->entries) {
    if (forward->offset < entry->offset && points_to(forward, holder)) {
      return true;
    }
  }
  return false;
}

static bool find_owner(const Folder *folder, Draft *draft) {
  Walker *walker = folder->walker;
  uint32_t count = 0;
  for (uint32_t holder = walker->static_count; holder < walker->regions.count; holder++) {
    const Region *region = region_of(folder, holder);
    walker->work += 1 + region->entries.count;
    VECTOR_EACH(entry, &region->entries) {
      if (holder != draft->object && (region->flags & REGION_HEAP) &&
          points_to(entry, draft->object) && !points_back(folder, holder, entry, draft->object)) {
        draft->owner = holder;
        draft->owning_offset = entry->offset;
        count++;
      }
    }
  }
  return count == 1;
}

// The pointers to an object, or to the last one of a summary, from the object behind its hole.
static uint32_t count_from_hole(const Folder *folder, Datum hole, Cell target) {
  return hole.cell.high ? summary_redirect(folder->walker, hole.cell.high, target, target) : 0;
}

static bool add_child(const Folder *folder, Draft *draft, Field *field, uint32_t child) {
  const Signature *signature = signature_of(folder, child);
  Datum hole = summary_entry(region_of(folder, child), SUMMARY_HOLE);
  Datum owner = summary_entry(region_of(folder, child), SUMMARY_OWNER);
  uint32_t from_hole = count_from_hole(folder, hole, (Cell){SUMMARY_LAST, child});
  if (*references_to(folder, child) != 1 + from_hole || hole.cell.high == draft->object ||
      (signature->has_owner ? owner.cell.high != draft->object : from_hole > 0)) {
    return false;
  }
  field->kind = FIELD_CHILD;
  field->shape = (uint32_t)region_of(folder, child)->size;
  draft->absorbed += signature->has_owner;
  if (signature->has_hole) {
    draft->exits++;
    draft->hole = hole;
    draft->carrier = child;
  }
  return true;
}

static bool add_pointer(const Folder *folder, Draft *draft, Field *field, Cell target) {
  const Region *region = region_of(folder, target.high);
  bool is_to_last = is_summary(folder, target.high) && target.low >= SUMMARY_LAST;
  uint64_t base = is_to_last ? SUMMARY_LAST : 0;
  field->datum = datum_known(target.low - base);
  if (field->datum.cell.low >= SUMMARY_LAST) {
    return false;
  }
  if (target.high == draft->object) {
    field->kind = FIELD_SELF;
    draft->absorbed++;
    return true;
  }
  if (target.high == draft->owner &&
      (is_summary(folder, target.high) ? is_to_last : field->offset > draft->owning_offset)) {
    bool is_first = draft->to_owner.cell.high == 0;
    field->kind = FIELD_OWNER;
    draft->to_owner = (Datum){{base, target.high}, DATUM_KNOWN};
    return is_first;
  }
  if (is_summary(folder, target.high)) {
    return !is_to_last && add_child(folder, draft, field, (uint32_t)target.high);
  }
  if (region->flags == 0 && *references_to(folder, target.high) == 1) {
    field->kind = FIELD_DANGLING;
    field->range.low = region->size;
    return true;
  }
  field->kind = FIELD_HOLE;
  draft->exits++;
  draft->hole = (Datum){{0, target.high}, DATUM_KNOWN};
  draft->carrier = draft->object;
  return true;
}

static bool add_field(const Folder *folder, Draft *draft, const Entry *entry) {
  const Walker *walker = folder->walker;
  Field *field = &draft->rule.fields[draft->rule.field_count++];
  *field = (Field){.offset = entry->offset, .type = entry->type, .datum = entry->datum};
  if (datum_refers(entry->datum, entry->type) && entry->datum.cell.high >= walker->static_count) {
    return entry->datum.tag == DATUM_KNOWN && add_pointer(folder, draft, field, entry->datum.cell);
  }
  if (datum_is_symbolic(entry->datum)) {
    field->kind = FIELD_RANGE;
    field->range = walker->symbols.items[entry->datum.tag - DATUM_FIRST_SYMBOL];
    field->range.low += entry->datum.cell.low;
    field->datum = (Datum){{0, entry->datum.cell.high}, DATUM_KNOWN};
  }
  return true;
}

static void commit(const Folder *folder, const Draft *draft) {
  Walker *walker = folder->walker;
  const Region *region = region_of(folder, draft->object);
  Cell last = {draft->carrier == draft->object ? 0 : SUMMARY_LAST, draft->carrier};
  *references_to(folder, draft->object) =
      1 + (draft->exits ? summary_redirect(walker, draft->hole.cell.high, last,
                                           (Cell){SUMMARY_LAST, draft->object})
                        : 0);
  for (uint32_t index = 0; index < draft->rule.field_count; index++) {
    if (draft->rule.fields[index].kind == FIELD_CHILD) {
      region_kill(walker, (uint32_t)region->entries.items[index].datum.cell.high);
    }
  }
  summary_set(walker, draft->object, grammar_add_rule(walker->grammar, &draft->rule), draft->hole,
              draft->to_owner);
}

static bool fold_object(const Folder *folder, uint32_t number) {
  const Region *region = region_of(folder, number);
  Draft draft = {.object = number,
                 .rule = {.size = region->size, .site = region->site, .flags = region->flags}};
  if ((region->flags & ~REGION_ZEROED) != (REGION_LIVE | REGION_HEAP) ||
      region->entries.count > RULE_MOST_FIELDS || !find_owner(folder, &draft)) {
    return false;
  }
  VECTOR_EACH(entry, &region->entries) {
    if (!add_field(folder, &draft, entry)) {
      return false;
    }
  }
  uint32_t from_hole =
      draft.carrier == number ? count_from_hole(folder, draft.hole, (Cell){0, number}) : 0;
  // On a ring of two, the owner's pointer would be taken for one from behind the hole.
  bool is_ring = draft.carrier == number && draft.hole.cell.high == draft.owner;
  bool is_held_by_heap =
      from_hole == 0 || (region_of(folder, draft.hole.cell.high)->flags & REGION_HEAP);
  if (draft.exits > 1 || is_ring || !is_held_by_heap ||
      *references_to(folder, number) != 1 + draft.absorbed + from_hole) {
    return false;
  }
  commit(folder, &draft);
  return true;
}

// A summary whose hole leads to another one absorbs it.
static bool join_summaries(const Folder *folder, uint32_t front) {
  Walker *walker = folder->walker;
  uint32_t back = (uint32_t)summary_entry(region_of(folder, front), SUMMARY_HOLE).cell.high;
  if (!is_summary(folder, back) || back == front) {
    return false;
  }
  Datum hole = summary_entry(region_of(folder, back), SUMMARY_HOLE);
  Datum owner = summary_entry(region_of(folder, back), SUMMARY_OWNER);
  uint32_t from_hole = count_from_hole(folder, hole, (Cell){SUMMARY_LAST, back});
  bool has_owner = signature_of(folder, back)->has_owner;
  if (*references_to(folder, back) != 1 + from_hole || hole.cell.high == front ||
      (has_owner && (owner.cell.high != front || owner.cell.low != SUMMARY_LAST)) ||
      (from_hole > 0 && !(has_owner && signature_of(folder, front)->is_reversible))) {
    return false;
  }
  uint32_t shape = grammar_join(walker->grammar, (uint32_t)region_of(folder, front)->size,
                                (uint32_t)region_of(folder, back)->size);
  if (from_hole > 0) {
    summary_redirect(walker, hole.cell.high, (Cell){SUMMARY_LAST, back},
                     (Cell){SUMMARY_LAST, front});
  }
  *references_to(folder, front) += from_hole - has_owner;
  summary_set(walker, front, shape, hole, summary_entry(region_of(folder, front), SUMMARY_OWNER));
  region_kill(walker, back);
  return true;
}

// Regions are numbered outwards from the variables, so going backwards meets children first.
void summary_fold_heap(Walker *walker, uint32_t *references) {
  Folder folder = {walker, references};
  for (bool has_changed = true; has_changed;) {
    has_changed = false;
    for (uint32_t number = (uint32_t)walker->regions.count;
         number-- > walker->static_count && !grammar_is_too_large(walker->grammar);) {
      has_changed |= is_summary(&folder, number) ? join_summaries(&folder, number)
                                                 : fold_object(&folder, number);
    }
  }
  walker->is_lost |= grammar_is_too_large(walker->grammar);
  walker->work += walker->grammar->work;
  walker->grammar->work = 0;
}
