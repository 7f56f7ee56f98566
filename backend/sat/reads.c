// The two lemmas: reads of a variable at equal indices agree, and any other read equals its
// unfolding. Both are valid, so they stay for all later queries.
#include "backend/sat/reads.h"

#include "backend/terms/rewrite.h"

#include <assert.h>

enum {
  FIRST_ROUND_CREDIT = 256,
  CREDIT_PER_READ = 8,
  LAST_DOUBLING = 10,
  // A read that has clashed this often is related to all others, as far as the credit goes.
  PATIENCE = 2,
};

static bool reads_variable(const Blaster *blaster, const OpenRead *read) {
  return node_is(blaster->store, node_left(blaster->store, read->term), TERM_ARRAY_VARIABLE);
}

static ArrayElement element_of(const Blaster *blaster, size_t position, unsigned lane) {
  Term read = blaster->open_reads.items[position].term;
  ArrayElement element = {.array = node_left(blaster->store, read), .tag = position};
  blaster_value(blaster, node_right(blaster->store, read), lane, &element.index);
  blaster_value(blaster, read, lane, &element.value);
  return element;
}

void reads_fill_model(Blaster *blaster, const Cnf *cnf, unsigned lane, Model *model) {
  for (size_t i = 0; i < blaster->open_reads.count; i++) {
    const OpenRead *read = &blaster->open_reads.items[i];
    if (reads_variable(blaster, read) && (!cnf || cnf_has_group(cnf, read->group))) {
      model_set_element(model, element_of(blaster, i, lane));
    }
  }
}

// Returns whether the lemma is new.
static bool relate(Blaster *blaster, const OpenRead *first, const OpenRead *second) {
  uint64_t key = first->group < second->group ? (uint64_t)first->group << 32 | second->group
                                              : (uint64_t)second->group << 32 | first->group;
  if (map_get(&blaster->related_reads, key)) {
    return false;
  }
  map_put(&blaster->related_reads, key, 1);
  Circuit *circuit = &blaster->circuit;
  Literal same_index =
      bus_equal(circuit, blaster_bus(blaster, node_right(blaster->store, first->term)),
                blaster_bus(blaster, node_right(blaster->store, second->term)));
  Bus left = blaster_bus(blaster, first->term);
  Bus right = blaster_bus(blaster, second->term);
  for (unsigned i = 0; i < left.width; i++) {
    Literal differs = circuit_xor(circuit, left.bits[i], right.bits[i]);
    Literal lemma = literal_not(circuit_and(circuit, same_index, differs));
    VECTOR_PUSH(&circuit_group(circuit, first->group)->constraints, lemma);
  }
  return true;
}

static void relate_to_all(Blaster *blaster, const Cnf *cnf, OpenRead *read, size_t *credit) {
  TermStore *store = blaster->store;
  if (++read->clashes < PATIENCE || term_is_constant(store, node_right(store, read->term))) {
    return;
  }
  for (size_t i = 0; *credit > 0 && i < blaster->open_reads.count; i++) {
    const OpenRead *other = &blaster->open_reads.items[i];
    if (other != read && node_left(store, other->term) == node_left(store, read->term) &&
        cnf_has_group(cnf, other->group) &&
        term_equal(store, node_right(store, read->term), node_right(store, other->term)) !=
            TERM_FALSE) {
      *credit -= relate(blaster, read, other);
    }
  }
}

static size_t resolve_clashes(Blaster *blaster, const Cnf *cnf, unsigned lane, Model *model,
                              size_t credit) {
  size_t found = 0;
  for (size_t i = 0; i < blaster->open_reads.count; i++) {
    OpenRead *read = &blaster->open_reads.items[i];
    if (!reads_variable(blaster, read) || !cnf_has_group(cnf, read->group)) {
      continue;
    }
    ArrayElement element = element_of(blaster, i, lane);
    const ArrayElement *first = model_set_element(model, element);
    if (first && first->value != element.value) {
      OpenRead *other = &blaster->open_reads.items[first->tag];
      found++;
      relate(blaster, read, other);
      relate_to_all(blaster, cnf, read, &credit);
      relate_to_all(blaster, cnf, other, &credit);
    }
  }
  return found;
}

static bool define_read(Blaster *blaster, size_t position, size_t credit, Deadline deadline) {
  Term term = blaster->open_reads.items[position].term;
  Term unfolding = arrays_unfold_read(blaster->store, term);
  blaster->unfold_credit = credit;
  if (!blaster_encode(blaster, unfolding, deadline)) {
    return false;
  }
  OpenRead *read = &blaster->open_reads.items[position];
  Literal lemma =
      bus_equal(&blaster->circuit, blaster_bus(blaster, term), blaster_bus(blaster, unfolding));
  VECTOR_PUSH(&circuit_group(&blaster->circuit, read->group)->constraints, lemma);
  read->is_defined = true;
  return true;
}

bool reads_refine(Blaster *blaster, const Cnf *cnf, unsigned lane, Model *model, unsigned round,
                  Deadline deadline) {
  size_t credit = (size_t)FIRST_ROUND_CREDIT << (round < LAST_DOUBLING ? round : LAST_DOUBLING);
  size_t clashes = resolve_clashes(blaster, cnf, lane, model, credit);
  IndexList wrong = {0};
  for (size_t i = 0; i < blaster->open_reads.count; i++) {
    const OpenRead *read = &blaster->open_reads.items[i];
    Bits value;
    if (!read->is_defined && !reads_variable(blaster, read) && cnf_has_group(cnf, read->group) &&
        blaster_value(blaster, read->term, lane, &value) &&
        value != model_value(model, read->term)) {
      VECTOR_PUSH(&wrong, i);
    }
  }
  assert(clashes + wrong.count > 0 && "the circuit disagrees with the terms");
  bool is_complete = true;
  for (size_t i = 0; is_complete && i < wrong.count; i++) {
    is_complete =
        define_read(blaster, wrong.items[i], CREDIT_PER_READ + credit / wrong.count, deadline);
  }
  VECTOR_FREE(&wrong);
  return is_complete && !deadline_passed(deadline);
}
