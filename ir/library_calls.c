// Each call that the user wrote gets its own copy of the model and of the model's helpers. A copy
// has the same code and sites, and shares the globals, so the executions are the same. A model
// about which nothing can be reported is shared instead, and takes the place of its first call.
#include "ir/library_calls.h"

#include "ir/edit.h"
#include "ir/scopes.h"
#include "ir/wording.h"
#include "support/map.h"
#include "support/memory.h"

#include <string.h>

enum {
  // In instructions. Once the copies have added this many, further calls share their models.
  MOST_GROWTH = 50000,
  MOST_GROWTH_FOR_SEARCHES = 400,
};

static const char MODEL_FOLDER[] = "<library>";
static const char RESERVED_PREFIX[] = "__ctrbmc_";

typedef struct UserCall {
  Location location;
  Location closing;
  const char *caller;
  const char *model;
  FunctionRole role; // of the model
} UserCall;

typedef struct Separator {
  Program *program;
  bool *needs_copy;               // by original function
  bool *was_copied;               // likewise
  VECTOR(const UserCall *) calls; // by function: the call that a model or a copy serves, or NULL
  size_t growth;
  size_t most_growth;
  bool is_full;     // a call had to share
  StringMap merged; // by call and description: the number of the property
} Separator;

static bool starts_with(const char *text, const char *prefix) {
  return text && strncmp(text, prefix, strlen(prefix)) == 0;
}

static bool is_model(const Program *program, const Function *function) {
  return function && function->is_library && function != program->entry;
}

static void note_load(void *found, const Expression *node) {
  *(bool *)found |= node->kind == OPERATOR_LOAD;
}

// Even an access that is not checked can be the reason for UNKNOWN.
static bool may_be_reported(const Separator *separator, const Function *model) {
  bool found = model->loops.count > 0 || model->is_recursive || model->premises.count > 0;
  edit_visit_function(model, note_load, &found);
  EACH_INSTRUCTION(instruction, model) {
    InstructionKind kind = instruction->kind;
    found |= kind == INSTRUCTION_ASSERT || kind == INSTRUCTION_UNSUPPORTED ||
             kind == INSTRUCTION_STORE || kind == INSTRUCTION_COPY || kind == INSTRUCTION_FILL ||
             kind == INSTRUCTION_FREE ||
             (instruction->callee && separator->needs_copy[instruction->callee->index]);
  }
  return found;
}

static void choose_models_to_copy(Separator *separator) {
  for (bool has_grown = true; has_grown;) {
    has_grown = false;
    VECTOR_EACH(function, &separator->program->functions) {
      bool *needs_copy = &separator->needs_copy[(*function)->index];
      if (!*needs_copy && is_model(separator->program, *function) &&
          may_be_reported(separator, *function)) {
        *needs_copy = has_grown = true;
      }
    }
  }
}

static Variable *own_variable(const Function *copy, Variable *variable) {
  return variable && variable->owner ? copy->locals.items[variable->slot] : variable;
}

typedef struct Renaming {
  Arena *arena;
  const Function *copy;
} Renaming;

static const Expression *rename_leaf(void *context, const Expression *node) {
  const Renaming *renaming = context;
  if (node->kind != OPERATOR_VARIABLE && node->kind != OPERATOR_ADDRESS) {
    return node;
  }
  Expression *leaf = arena_duplicate(renaming->arena, node, sizeof(Expression));
  leaf->variable = own_variable(renaming->copy, node->variable);
  return leaf;
}

static void copy_block(Program *program, Function *copy, const Block *original) {
  Block *block = copy->blocks.items[original->index];
  if (original->mark) {
    block->mark = arena_duplicate(&program->arena, original->mark, sizeof(LoopMark));
  }
  VECTOR_EACH(source, &original->instructions) {
    Instruction instruction = edit_copy_instruction(program, source);
    instruction.target = own_variable(copy, source->target);
    VECTOR_PUSH(&block->instructions, instruction);
  }
  block->exit = original->exit;
  for (unsigned side = 0; side < block_successor_count(original); side++) {
    block->exit.successors[side] = copy->blocks.items[original->exit.successors[side]->index];
  }
  edit_rewrite_block(&program->arena, block, rename_leaf, &(Renaming){&program->arena, copy});
}

static Function *copy_model(Separator *separator, const Function *model) {
  Program *program = separator->program;
  Function *copy = program_add_function(program, model->name, model->result);
  copy->location = model->location;
  copy->parameter_count = model->parameter_count;
  copy->is_library = true;
  copy->role = model->role;
  VECTOR_EACH(local, &model->locals) {
    Variable *variable = program_add_temporary(program, copy, (*local)->type);
    uint32_t id = variable->id;
    *variable = **local;
    variable->id = id;
    variable->owner = copy;
  }
  VECTOR_EACH(premise, &model->premises) {
    VECTOR_PUSH(&copy->premises, *premise);
  }
  VECTOR_EACH(block, &model->blocks) {
    program_add_block(program, copy);
    // The first copy only replaces the original.
    separator->growth += separator->was_copied[model->index] ? 1 + (*block)->instructions.count : 0;
  }
  separator->was_copied[model->index] = true;
  VECTOR_EACH(block, &model->blocks) {
    copy_block(program, copy, *block);
  }
  VECTOR_RESIZE(&separator->calls, program->functions.count);
  return copy;
}

// Returns the function to call in place of `model`. `copies` holds those made for this call, and is
// NULL if the model must be shared. The depth of the recursion is that of the library's own calls.
static Function *serve_call(Separator *separator, const UserCall *call, Function *model,
                            Map *copies) {
  bool is_copied = copies && separator->needs_copy[model->index];
  Function *known = is_copied                              ? map_get_pointer(copies, model->index)
                    : separator->calls.items[model->index] ? model
                                                           : NULL;
  if (known) {
    return known;
  }
  Function *server = is_copied ? copy_model(separator, model) : model;
  separator->calls.items[server->index] = call;
  if (is_copied) {
    map_put_pointer(copies, model->index, server);
  }
  EACH_INSTRUCTION(instruction, server) {
    if (is_model(separator->program, instruction->callee)) {
      instruction->callee =
          serve_call(separator, call, instruction->callee, is_copied ? copies : NULL);
    }
  }
  return server;
}

// A reserved name is either a function's own behind the prefix, or that of a part of one.
static const char *public_name(const Program *program, const Function *caller,
                               const Instruction *call) {
  const char *name = call->text ? call->text : call->callee->name;
  if (!starts_with(name, RESERVED_PREFIX)) {
    return name;
  }
  name += strlen(RESERVED_PREFIX);
  return caller == program->entry ? "the code around main"
         : strchr(name, '_')      ? "a library call"
                                  : name;
}

// The start-up code has the place of the function that it is there to call, and goes by its name.
static const char *shown_name(const Program *program, const Function *function) {
  for (size_t index = 0; function->is_library && index < program->functions.count; index++) {
    const Function *other = program->functions.items[index];
    if (!other->is_library && other->location.line &&
        location_compare_across_files(other->location, function->location) == 0) {
      return other->name;
    }
  }
  return function->name;
}

static void serve_calls_in(Separator *separator, const Function *caller) {
  Program *program = separator->program;
  EACH_INSTRUCTION(instruction, caller) {
    if (is_model(program, instruction->callee)) {
      UserCall *call = ARENA_NEW(&program->arena, UserCall);
      *call = (UserCall){instruction->location, instruction->closing, shown_name(program, caller),
                         public_name(program, caller, instruction), instruction->callee->role};
      Map copies = {0};
      bool may_copy = separator->growth < separator->most_growth;
      separator->is_full |= !may_copy && separator->needs_copy[instruction->callee->index];
      instruction->callee =
          serve_call(separator, call, instruction->callee, may_copy ? &copies : NULL);
      map_free(&copies);
    }
  }
}

static void move(Location *location, Location destination) {
  if (starts_with(location->file, MODEL_FOLDER)) {
    *location = destination;
  }
}

// The simplifier knows a loop's own test by the keyword that the two share.
static void forget_other_keywords(const Function *model) {
  VECTOR_EACH(block, &model->blocks) {
    Location *test = &(*block)->exit.keyword;
    Location loop = (*block)->loop == LOOP_NONE
                        ? (Location){0}
                        : loop_mark(model, (uint32_t)(*block)->loop)->keyword;
    if (test->line != loop.line || test->column != loop.column) {
      *test = (Location){0};
    }
  }
}

static void move_to_call(Function *model, const UserCall *call) {
  model->serves = call->model;
  forget_other_keywords(model);
  move(&model->location, call->location);
  VECTOR_EACH(premise, &model->premises) {
    move(&premise->location, call->location);
    premise->subject = premise->kind == PREMISE_ALLOCATION ? call->model : premise->subject;
  }
  VECTOR_EACH(block, &model->blocks) {
    if ((*block)->mark) {
      move(&(*block)->mark->keyword, call->location);
      move(&(*block)->mark->statement, call->location);
    }
    VECTOR_EACH(instruction, &(*block)->instructions) {
      move(&instruction->location, call->location);
      move(&instruction->closing, call->closing);
    }
    move(&(*block)->exit.location, call->location);
    move(&(*block)->exit.keyword, call->location);
  }
}

// A model's own arrays and divisors, and the arguments that the start-up code has just made, are
// right by construction. Checks of them are about us, and would only puzzle the user.
static bool is_internal(const Program *program, const Function *model, const UserCall *call,
                        const Instruction *instruction) {
  if (instruction->kind != INSTRUCTION_ASSERT) {
    return false;
  }
  PropertyKind kind = program->properties.items[instruction->property].kind;
  return kind == PROPERTY_ARRAY_BOUNDS ||
         (kind == PROPERTY_DIVISION_BY_ZERO && model->role != ROLE_DIVIDE) ||
         (kind == PROPERTY_DEREFERENCE && call->role == ROLE_START);
}

// The depth of the recursion is that of the library's own calls.
static void mark_callees(const Function *caller, bool *may_give_up) {
  EACH_INSTRUCTION(instruction, caller) {
    const Function *callee = instruction->callee;
    if (callee && callee->is_library && callee->role != ROLE_SUPPORTED &&
        !may_give_up[callee->index]) {
      may_give_up[callee->index] = true;
      mark_callees(callee, may_give_up);
    }
  }
}

// By function: whether some call gets there on which nothing vouches against UNSUPPORTED.
static bool *find_models_that_may_give_up(const Program *program) {
  bool *may_give_up = memory_allocate(program->functions.count, sizeof(bool));
  VECTOR_EACH(function, &program->functions) {
    if (!is_model(program, *function)) {
      mark_callees(*function, may_give_up);
    }
  }
  return may_give_up;
}

static void drop_internal_checks(const Program *program, const Function *model,
                                 const UserCall *call, bool may_give_up) {
  VECTOR_EACH(block, &model->blocks) {
    InstructionList *instructions = &(*block)->instructions;
    size_t kept = 0;
    VECTOR_EACH(instruction, instructions) {
      if (!is_internal(program, model, call, instruction) &&
          (may_give_up || instruction->kind != INSTRUCTION_UNSUPPORTED)) {
        instructions->items[kept++] = *instruction;
      }
    }
    instructions->count = kept;
  }
}

// Checks that read the same to the user, such as all the writes of one call, become one property.
static uint32_t property_at_call(Separator *separator, const Property *inner,
                                 const UserCall *call) {
  Program *program = separator->program;
  Arena *arena = &program->arena;
  const char *description = wording_within(arena, inner, call->model);
  const char *key = arena_format(arena, "%s %u:%u %u:%u %d %s", call->caller, call->location.line,
                                 call->location.column, call->closing.line, call->closing.column,
                                 (int)inner->kind, description);
  uint32_t *number = string_map_get(&separator->merged, key, strlen(key));
  if (!number) {
    number = ARENA_NEW(arena, uint32_t);
    *number = program_add_property(program, (Property){inner->kind, call->location, call->location,
                                                       call->caller, description});
    string_map_put(&separator->merged, key, strlen(key), number);
  }
  return *number;
}

static void make_properties_anew(Separator *separator) {
  Program *program = separator->program;
  size_t count = program->properties.count;
  Property *earlier = memory_duplicate(program->properties.items, count, sizeof(Property));
  uint32_t *kept_as = memory_allocate(count, sizeof(uint32_t)); // 1 + the new number
  program->properties.count = 0;
  VECTOR_EACH(function, &program->functions) {
    const UserCall *call = separator->calls.items[(*function)->index];
    if (!call && is_model(program, *function)) {
      continue; // only its copies are called
    }
    EACH_INSTRUCTION(instruction, *function) {
      uint32_t number = instruction->property;
      if (instruction->kind == INSTRUCTION_ASSERT && call) {
        instruction->property = property_at_call(separator, &earlier[number], call);
      } else if (instruction->kind == INSTRUCTION_ASSERT) {
        if (!kept_as[number]) {
          if ((*function)->is_library) {
            earlier[number].function = shown_name(program, *function);
          }
          kept_as[number] = 1 + program_add_property(program, earlier[number]);
        }
        instruction->property = kept_as[number] - 1;
      }
    }
  }
  free(kept_as);
  free(earlier);
}

// Returns whether each call has got all the copies that it needs.
static bool separate(Program *program, size_t most_growth) {
  size_t count = program->functions.count;
  Separator separator = {.program = program,
                         .needs_copy = memory_allocate(count, sizeof(bool)),
                         .was_copied = memory_allocate(count, sizeof(bool)),
                         .most_growth = most_growth};
  VECTOR_RESIZE(&separator.calls, count);
  choose_models_to_copy(&separator);
  for (size_t index = 0; index < count; index++) {
    const Function *function = program->functions.items[index];
    if (!is_model(program, function)) {
      serve_calls_in(&separator, function);
    }
  }
  bool *may_give_up = find_models_that_may_give_up(program);
  VECTOR_EACH(function, &program->functions) {
    const UserCall *call = separator.calls.items[(*function)->index];
    if (call && (*function)->index >= count) {
      function_normalise(program, *function);
    }
    if (call) {
      drop_internal_checks(program, *function, call, may_give_up[(*function)->index]);
      move_to_call(*function, call);
    }
  }
  free(may_give_up);
  make_properties_anew(&separator);
  if (program->functions.count > count) {
    edit_drop_unused(program);
    program_normalise(program);
  }
  string_map_free(&separator.merged);
  VECTOR_FREE(&separator.calls);
  free(separator.needs_copy);
  free(separator.was_copied);
  return !separator.is_full;
}

static size_t count_user_calls(const Program *program) {
  size_t count = 0;
  VECTOR_EACH(function, &program->functions) {
    EACH_INSTRUCTION(instruction, *function) {
      count += !is_model(program, *function) && is_model(program, instruction->callee);
    }
  }
  return count;
}

Program *library_calls_separate(Program *program) {
  // The first call adds nothing, and the second is the first that may use up the room.
  Program *compact = count_user_calls(program) > 2 ? program_clone(program) : NULL;
  if (compact && separate(compact, MOST_GROWTH_FOR_SEARCHES)) {
    program_free(compact);
    compact = NULL;
  }
  separate(program, MOST_GROWTH);
  return compact;
}
