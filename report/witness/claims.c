// An invariant holds in the simplified program, where stores that nothing reads are gone and helper
// functions are copied into their callers. So a conjunct is kept only if each variable in it is
// still read, and is what its name means at the loop; and a loop with several copies is left out.
#include "report/witness/claims.h"

#include "ir/liveness.h"
#include "ir/scopes.h"
#include "ir/text/text.h"
#include "support/memory.h"

#include <string.h>

typedef struct Collector {
  Arena *arena;
  const Program *proved;
  Scopes scopes;
  bool *is_read;         // by variable
  Liveness **livenesses; // by function, once needed
  Map copies;            // by place_key() of a loop's keyword
  Map claims_by_loop;    // likewise: 1 + a position in `claims`
  StringMap only_callers;
  StringMap models; // their loops have the place of a call, where the user has no loop
  StringMap said;
  WitnessClaimList claims;
} Collector;

typedef struct Conjunct {
  const Collector *collector;
  const Liveness *liveness;
  const Block *head;
  Location place;
  bool can_be_said;
  bool has_variable;
} Conjunct;

static uint64_t place_key(Location location) {
  uint64_t file = location.file ? hash_bytes(location.file, strlen(location.file)) : 0;
  return hash_combine(file, (uint64_t)location.line << 32 | location.column);
}

static bool names_variable(const Expression *expression) {
  return expression->kind == OPERATOR_VARIABLE || expression->kind == OPERATOR_ADDRESS;
}

static void note_read(void *context, const Expression *expression) {
  if (names_variable(expression)) {
    ((bool *)context)[expression->variable->id] = true;
  }
}

static void survey_block(Collector *collector, const Function *function, const Block *block) {
  if (block_heads_loop(function, block)) {
    uint64_t key = place_key(block->mark->keyword);
    map_put(&collector->copies, key, map_get(&collector->copies, key) + 1);
  }
  VECTOR_EACH(instruction, &block->instructions) {
    for (size_t operand = 0; operand < instruction->operand_count; operand++) {
      expression_visit(instruction->operands[operand], note_read, collector->is_read);
    }
  }
  if (block->exit.value) {
    expression_visit(block->exit.value, note_read, collector->is_read);
  }
}

// Names are looked up where the body starts, which is after the declarations of a `for`. If there
// is no body, the condition serves.
static Location lookup_place(const Block *head) {
  const LoopMark *mark = head->mark;
  if (mark->style != LOOP_STYLE_WHILE || location_compare(mark->statement, mark->keyword) > 0) {
    return mark->statement;
  }
  bool tests_condition = location_compare(head->exit.keyword, mark->keyword) == 0;
  return tests_condition ? head->exit.location : (Location){0};
}

static bool is_in_scope(const Conjunct *conjunct, const Variable *variable) {
  const Scopes *scopes = &conjunct->collector->scopes;
  if (!scopes_show(scopes, variable, conjunct->place)) {
    return false;
  }
  // A static at the top of the body comes before its first statement, but after the condition.
  const LoopMark *mark = conjunct->head->mark;
  return mark->style != LOOP_STYLE_WHILE || scopes_show(scopes, variable, mark->keyword) ||
         scopes_find(scopes, variable->name, conjunct->place)->owner;
}

static void check_node(void *context, const Expression *expression) {
  Conjunct *conjunct = context;
  if (expression->kind == OPERATOR_AT_ENTRY) {
    conjunct->can_be_said = false;
  } else if (names_variable(expression)) {
    const Variable *variable = expression->variable;
    conjunct->has_variable = true;
    conjunct->can_be_said &= conjunct->collector->is_read[variable->id] &&
                             is_in_scope(conjunct, variable) &&
                             liveness_is_live(conjunct->liveness, conjunct->head, variable);
  }
}

static void add_text(Collector *collector, const LoopMark *mark, const char *text) {
  uint64_t key = place_key(mark->keyword);
  const char *tagged = arena_format(collector->arena, "%llx %s", (unsigned long long)key, text);
  if (string_map_get(&collector->said, tagged, strlen(tagged))) {
    return;
  }
  string_map_put(&collector->said, tagged, strlen(tagged), tagged);
  uint64_t position = map_get(&collector->claims_by_loop, key);
  if (position) {
    WitnessClaim *claim = &collector->claims.items[position - 1];
    claim->text = arena_format(collector->arena, "%s && %s", claim->text, text);
    return;
  }
  bool is_at_condition = mark->style == LOOP_STYLE_WHILE;
  VECTOR_PUSH(&collector->claims,
              (WitnessClaim){mark->keyword, is_at_condition ? mark->keyword : mark->statement,
                             is_at_condition, mark->function, text});
  map_put(&collector->claims_by_loop, key, collector->claims.count);
}

static void add_conjuncts(Collector *collector, Conjunct conjunct, const Expression *condition) {
  if (condition->kind == OPERATOR_AND) {
    add_conjuncts(collector, conjunct, condition->operands[0]);
    add_conjuncts(collector, conjunct, condition->operands[1]);
    return;
  }
  expression_visit(condition, check_node, &conjunct);
  if (!conjunct.can_be_said || !conjunct.has_variable) {
    return;
  }
  Arena *arena = collector->arena;
  const char *text = text_expression_as_c(arena, condition, collector->proved->pointer_width);
  if (text) {
    bool binds_weakly = strstr(text, "||") || strchr(text, '?');
    add_text(collector, conjunct.head->mark,
             binds_weakly ? arena_format(arena, "(%s)", text) : text);
  }
}

// Notes the models, and for each function the name of its caller, if there is only one call of it.
static void survey_functions(Collector *collector, const Program *checked) {
  VECTOR_EACH(function, &checked->functions) {
    if ((*function)->is_library) {
      string_map_put(&collector->models, (*function)->name, strlen((*function)->name), *function);
    }
    VECTOR_EACH(block, &(*function)->blocks) {
      VECTOR_EACH(instruction, &(*block)->instructions) {
        const char *name = instruction->callee ? instruction->callee->name : NULL;
        if (name) {
          bool is_first = !string_map_get(&collector->only_callers, name, strlen(name));
          string_map_put(&collector->only_callers, name, strlen(name),
                         is_first ? (*function)->name : "");
        }
      }
    }
  }
}

// Otherwise another copy may have lost its loop, and the invariant need not hold there.
static bool is_only_copy(const Collector *collector, const Function *holder, const LoopMark *mark) {
  const char *name = mark->function;
  for (size_t step = 0; name && *name && step <= collector->only_callers.count; step++) {
    if (strcmp(name, holder->name) == 0) {
      return map_get(&collector->copies, place_key(mark->keyword)) == 1;
    }
    name = string_map_get(&collector->only_callers, name, strlen(name));
  }
  return false;
}

static void add_invariant(Collector *collector, const Invariant *invariant) {
  const Function *function = invariant->function;
  const Block *head = function->blocks.items[function->loops.items[invariant->loop].head];
  Location place = lookup_place(head);
  const char *origin = head->mark->function;
  if (!place.line || string_map_get(&collector->models, origin, strlen(origin)) ||
      !is_only_copy(collector, function, head->mark)) {
    return;
  }
  Liveness **liveness = &collector->livenesses[function->index];
  if (!*liveness) {
    *liveness = liveness_compute(function);
  }
  add_conjuncts(collector, (Conjunct){collector, *liveness, head, place, true, false},
                invariant->condition);
}

WitnessClaimList claims_collect(Arena *arena, const Program *checked, const Program *proved,
                                const InvariantList *invariants) {
  Collector collector = {.arena = arena,
                         .proved = proved,
                         .is_read = memory_allocate(proved->variables.count, sizeof(bool)),
                         .livenesses =
                             memory_allocate(proved->functions.count, sizeof(Liveness *))};
  scopes_build(&collector.scopes, checked);
  survey_functions(&collector, checked);
  VECTOR_EACH(function, &proved->functions) {
    VECTOR_EACH(block, &(*function)->blocks) {
      survey_block(&collector, *function, *block);
    }
  }
  VECTOR_EACH(invariant, invariants) {
    if (invariant->is_proved && invariant->place == INVARIANT_AT_LOOP) {
      add_invariant(&collector, invariant);
    }
  }
  for (size_t index = 0; index < proved->functions.count; index++) {
    if (collector.livenesses[index]) {
      liveness_free(collector.livenesses[index]);
    }
  }
  free((void *)collector.livenesses);
  free(collector.is_read);
  map_free(&collector.copies);
  map_free(&collector.claims_by_loop);
  string_map_free(&collector.only_callers);
  string_map_free(&collector.models);
  string_map_free(&collector.said);
  scopes_free(&collector.scopes);
  return collector.claims;
}
