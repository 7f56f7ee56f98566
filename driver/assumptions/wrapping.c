// Checks a copy of the program for overflow. An execution ends at its first violation, but one that
// wraps goes on, so each check gets a switch of any value that lets the execution pass.
#include "driver/assumptions/wrapping.h"

#include "analysis/intervals/prune.h"
#include "analysis/slice/slice.h"
#include "driver/assumptions/inquiry.h"
#include "ir/edit.h"
#include "ir/nesting.h"
#include "ir/wording.h"
#include "prove/contraction.h"
#include "support/memory.h"

enum {
  MOST_INQUIRIES = 8,
  LARGEST_SEARCHED_PROGRAM = 150, // in instructions
};

typedef struct Collector {
  PremiseList premises;
  Location statement;
  bool includes_division;
} Collector;

// The check of divisors covers a quotient that does not fit.
static bool includes_division(const CheckOptions *checks) {
  return !checks->enabled[PROPERTY_DIVISION_BY_ZERO];
}

static void note_operation(void *context, const Expression *node) {
  Collector *collector = context;
  Operator kind = node->kind;
  bool may_wrap =
      kind == OPERATOR_NEGATE || kind == OPERATOR_ADD || kind == OPERATOR_SUBTRACT ||
      kind == OPERATOR_MULTIPLY || kind == OPERATOR_SHIFT_LEFT ||
      (collector->includes_division && (kind == OPERATOR_DIVIDE || kind == OPERATOR_REMAINDER));
  if (may_wrap && type_is_signed(node->type)) {
    Location location = node->location.file ? node->location : collector->statement;
    VECTOR_PUSH(&collector->premises,
                (Premise){PREMISE_WRAPPING, location, operator_info(kind)->symbol});
  }
}

PremiseList wrapping_list_all(const Program *checked, const CheckOptions *checks) {
  Collector collector = {.includes_division = includes_division(checks)};
  VECTOR_EACH(function, &checked->functions) {
    if ((*function)->is_library) {
      continue;
    }
    VECTOR_EACH(block, &(*function)->blocks) {
      collector.statement = (*block)->exit.location;
      edit_visit_block(*block, note_operation, &collector);
    }
  }
  return collector.premises;
}

static bool is_division(Arena *arena, const Property *property) {
  const char *symbol = wording_operator(arena, property);
  return symbol[0] == '/' || symbol[0] == '%';
}

// The proof has shown that no unsupported construct is reached.
static void add_switches(Program *program, Function *function, Block *block, bool keeps_division) {
  Arena *arena = &program->arena;
  InstructionList instructions = edit_take_instructions(block);
  VECTOR_EACH(instruction, &instructions) {
    Location location = instruction->location;
    if (instruction->kind == INSTRUCTION_UNSUPPORTED) {
      *instruction = instruction_assume(program, location, expression_bool(arena, false));
    } else if (instruction->kind == INSTRUCTION_ASSERT) {
      if (!keeps_division &&
          is_division(arena, &program->properties.items[instruction->property])) {
        continue;
      }
      Instruction choice = instruction_make(program, INSTRUCTION_DECLARE, location, 0, NULL);
      choice.target = program_add_temporary(program, function, type_bool());
      choice.site = program_add_site(program);
      VECTOR_PUSH(&block->instructions, choice);
      const Expression *passes = expression_binary(
          arena, OPERATOR_OR, expression_variable(arena, choice.target), instruction->operands[0]);
      instruction->operands[0] = edit_limit_depth(program, function, block, location, passes);
    }
    VECTOR_PUSH(&block->instructions, *instruction);
  }
  VECTOR_FREE(&instructions);
}

// Returns the site of the first switch.
static uint32_t check_only_overflow(Program *program, bool keeps_division) {
  checks_instrument(program, &(CheckOptions){.enabled[PROPERTY_OVERFLOW] = true});
  uint32_t first_switch = program->site_count;
  VECTOR_EACH(function, &program->functions) {
    VECTOR_EACH(block, &(*function)->blocks) {
      add_switches(program, *function, *block, keeps_division);
    }
  }
  return first_switch;
}

// Flags the properties that are still asserted, and returns whether there are any.
static bool flag_asserted(const Program *program, bool *flags) {
  bool has_any = false;
  VECTOR_EACH(function, &program->functions) {
    EACH_INSTRUCTION(instruction, *function) {
      if (instruction->kind == INSTRUCTION_ASSERT) {
        flags[instruction->property] = has_any = true;
      }
    }
  }
  return has_any;
}

// Takes over the program, and returns it without the checks that intervals prove.
static Program *prune(Program *program) {
  inquiry_simplify(program);
  if (nesting_is_excessive(program)) {
    return program;
  }
  Analysis analysis = contraction_analyse(program, (Deadline){0});
  Program *pruned = analysis.intervals ? prune_program(analysis.intervals) : NULL;
  contraction_free_analysis(&analysis);
  return pruned ? pruned : program;
}

// From here on the checks are not simplified, so each can be dropped without regard to the others.
static void close_switches(Program *program, uint32_t first_switch) {
  VECTOR_EACH(function, &program->functions) {
    EACH_INSTRUCTION(instruction, *function) {
      if (instruction->kind == INSTRUCTION_DECLARE && instruction->site >= first_switch) {
        *instruction = instruction_assign(program, instruction->location, instruction->target,
                                          expression_bool(&program->arena, false));
      }
    }
  }
}

static void drop_check(Program *program, uint32_t property) {
  VECTOR_EACH(function, &program->functions) {
    EACH_INSTRUCTION(instruction, *function) {
      if (instruction->kind == INSTRUCTION_ASSERT && instruction->property == property) {
        *instruction = instruction_assume(program, instruction->location,
                                          expression_bool(&program->arena, true));
      }
    }
  }
}

// Drops the checks that are seen to fail, and flags them. Returns whether the rest is proved.
static bool prove_the_rest(Program *program, bool *may_wrap) {
  InquiryBudget budget;
  inquiry_fill_budget(&budget, 1);
  bool *is_asserted = memory_allocate(program->properties.count, sizeof(bool));
  Inquiry inquiry = {.status = INQUIRY_VIOLATED};
  for (unsigned count = 0; count < MOST_INQUIRIES && inquiry.status == INQUIRY_VIOLATED &&
                           flag_asserted(program, is_asserted);
       count++) {
    inquiry = inquiry_run(program, &budget);
    if (inquiry.status == INQUIRY_OPEN) {
      inquiry = inquiry_solve(program, program, &budget);
    }
    if (inquiry.status == INQUIRY_VIOLATED) {
      may_wrap[inquiry.property] = true;
      drop_check(program, inquiry.property);
      choices_free(&inquiry.choices);
    }
  }
  free(is_asserted);
  return inquiry.status == INQUIRY_PROVED;
}

PremiseList wrapping_list_possible(Arena *arena, const Program *proved,
                                   const CheckOptions *checks) {
  PremiseList premises = wrapping_list_all(proved, checks);
  if (premises.count == 0) {
    return premises;
  }
  premises.count = 0;
  Program *whole = program_clone(proved);
  uint32_t first_switch = check_only_overflow(whole, includes_division(checks));
  Program *program = prune(whole);
  bool *may_wrap = memory_allocate(program->properties.count, sizeof(bool));
  bool is_rest_proved = false;
  if (edit_program_size(program) <= LARGEST_SEARCHED_PROGRAM) {
    slice_program(program, false);
    close_switches(program, first_switch);
    is_rest_proved = prove_the_rest(program, may_wrap);
  }
  if (!is_rest_proved) {
    flag_asserted(program, may_wrap);
  }
  VECTOR_EACH(property, &program->properties) {
    if (may_wrap[property - program->properties.items]) {
      VECTOR_PUSH(&premises, (Premise){PREMISE_WRAPPING, property->location,
                                       wording_operator(arena, property)});
    }
  }
  free(may_wrap);
  if (program != whole) {
    program_free(program);
  }
  program_free(whole);
  return premises;
}
