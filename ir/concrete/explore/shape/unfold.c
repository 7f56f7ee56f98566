// Takes one object out of a summary, in each way that its shape allows.
#include "ir/concrete/explore/shape/summary.h"

#include <assert.h>

static Datum pointer_to(uint64_t region, uint64_t offset) {
  return (Datum){{offset, region}, DATUM_KNOWN};
}

void summary_set(Walker *walker, uint32_t region, uint32_t shape, Datum hole, Datum owner) {
  Region *summary = &walker->regions.items[region];
  Signature signature = walker->grammar->shapes.items[shape].signature;
  Type type = program_pointer_type(walker->code.program);
  *summary = (Region){.entries = summary->entries,
                      .size = shape,
                      .flags = REGION_LIVE | REGION_HEAP | REGION_SUMMARY};
  summary->entries.count = 0;
  if (signature.has_hole) {
    VECTOR_PUSH(&summary->entries, (Entry){SUMMARY_HOLE, hole, type});
  }
  if (signature.has_owner) {
    VECTOR_PUSH(&summary->entries, (Entry){SUMMARY_OWNER, owner, type});
  }
}

Datum summary_entry(const Region *summary, uint64_t offset) {
  VECTOR_EACH(entry, &summary->entries) {
    if (entry->offset == offset) {
      return entry->datum;
    }
  }
  return datum_known(0);
}

uint32_t summary_redirect(Walker *walker, uint64_t holder, Cell from, Cell to) {
  uint32_t count = 0;
  VECTOR_EACH(entry, &walker->regions.items[holder].entries) {
    Cell *cell = &entry->datum.cell;
    if (entry->type.kind == TYPE_POINTER && entry->datum.tag == DATUM_KNOWN &&
        cell->high == from.high && cell->low - from.low < SUMMARY_LAST) {
      *cell = (Cell){cell->low - from.low + to.low, to.high};
      count++;
    }
  }
  return count;
}

static uint32_t add_region(Walker *walker, Region region) {
  VECTOR_PUSH(&walker->regions, region);
  return (uint32_t)walker->regions.count - 1;
}

static bool holds_hole(const Grammar *grammar, uint32_t rule) {
  return rule_way_to_hole(grammar, &grammar->rules.items[rule])->kind == FIELD_HOLE;
}

static size_t count_rules(const Grammar *grammar, uint32_t shape, bool must_hold_hole) {
  size_t count = 0;
  VECTOR_EACH(rule, &grammar->shapes.items[shape].rules) {
    count += !must_hold_hole || holds_hole(grammar, *rule);
  }
  return count;
}

static const Rule *pick_rule(Walker *walker, uint32_t number, bool must_hold_hole) {
  Shape *shape = &walker->grammar->shapes.items[number];
  shape->is_used = true;
  size_t skipped = walker_pick(walker, count_rules(walker->grammar, number, must_hold_hole));
  const uint32_t *rule = shape->rules.items;
  while ((must_hold_hole && !holds_hole(walker->grammar, *rule)) || skipped-- > 0) {
    rule++;
  }
  return &walker->grammar->rules.items[*rule];
}

static Datum make_value(Walker *walker, const Field *field, uint32_t object, Datum hole,
                        Datum owner) {
  Datum value = field->datum;
  switch (field->kind) {
  case FIELD_VALUE:
    break;
  case FIELD_RANGE:
    value.tag = datum_new_symbol(walker, field->range).tag;
    break;
  case FIELD_CHILD:
    value.cell.high = add_region(walker, (Region){0});
    summary_set(walker, (uint32_t)value.cell.high, field->shape, hole, pointer_to(object, 0));
    break;
  case FIELD_HOLE:
    value.cell.high = hole.cell.high;
    break;
  case FIELD_SELF:
    value.cell.high = object;
    break;
  case FIELD_OWNER:
    value = pointer_to(owner.cell.high, owner.cell.low + value.cell.low);
    break;
  case FIELD_DANGLING:
    value.cell.high = add_region(walker, (Region){.size = field->range.low});
    break;
  }
  return value;
}

// The region itself becomes the root, so the pointers to the root stay right.
static void unfold_root(Walker *walker, uint32_t number, bool must_hold_hole) {
  Region *region = &walker->regions.items[number];
  Datum hole = summary_entry(region, SUMMARY_HOLE);
  Datum owner = summary_entry(region, SUMMARY_OWNER);
  const Rule *rule = pick_rule(walker, (uint32_t)region->size, must_hold_hole);
  *region = (Region){
      .entries = region->entries, .size = rule->size, .site = rule->site, .flags = rule->flags};
  region->entries.count = 0;
  const Field *way = rule_way_to_hole(walker->grammar, rule);
  for (const Field *field = rule->fields; field < rule->fields + rule->field_count; field++) {
    Datum value = make_value(walker, field, number, hole, owner);
    VECTOR_PUSH(&walker->regions.items[number].entries, (Entry){field->offset, value, field->type});
    if (field == way) {
      Cell last =
          way->kind == FIELD_HOLE ? (Cell){0, number} : (Cell){SUMMARY_LAST, value.cell.high};
      summary_redirect(walker, hole.cell.high, (Cell){SUMMARY_LAST, number}, last);
    }
  }
}

static void unfold_last(Walker *walker, uint32_t number) {
  Grammar *grammar = walker->grammar;
  uint32_t shape = (uint32_t)walker->regions.items[number].size;
  assert(grammar->shapes.items[shape].signature.is_reversible);
  grammar_find_cuts(grammar, shape);
  if (grammar_is_too_large(grammar)) {
    walker->is_lost = true;
    unfold_root(walker, number, false);
    return;
  }
  size_t cut_count = grammar->shapes.items[shape].cuts.count;
  size_t picked = walker_pick(walker, cut_count + (count_rules(grammar, shape, true) > 0));
  if (picked == cut_count) {
    unfold_root(walker, number, true);
    return;
  }
  Cut cut = grammar->shapes.items[shape].cuts.items[picked];
  Datum hole = summary_entry(&walker->regions.items[number], SUMMARY_HOLE);
  Datum owner = summary_entry(&walker->regions.items[number], SUMMARY_OWNER);
  uint32_t last = add_region(walker, (Region){0});
  summary_redirect(walker, hole.cell.high, (Cell){SUMMARY_LAST, number},
                   (Cell){SUMMARY_LAST, last});
  summary_set(walker, last, cut.back, hole, pointer_to(number, SUMMARY_LAST));
  summary_set(walker, number, cut.front, pointer_to(last, 0), owner);
  unfold_root(walker, last, true);
}

void summary_unfold_range(Walker *walker, uint32_t region, uint64_t offset, uint64_t size) {
  if (!(walker->regions.items[region].flags & REGION_HEAP)) {
    return;
  }
  for (size_t position = 0; position < walker->regions.items[region].entries.count; position++) {
    Entry entry = walker->regions.items[region].entries.items[position];
    if (entry.offset < offset || entry.offset - offset >= size ||
        !datum_is_summary(walker, entry.datum, entry.type)) {
      continue;
    }
    if (entry.datum.cell.low >= SUMMARY_LAST) {
      unfold_last(walker, (uint32_t)entry.datum.cell.high);
    } else {
      unfold_root(walker, (uint32_t)entry.datum.cell.high, false);
    }
  }
}
