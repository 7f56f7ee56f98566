// Turns statements into basic blocks.
#include "frontend/lower/lowerer.h"

static Block *block_of(Lowerer *lowerer, Label *label) {
  if (!label->block) {
    label->block = emit_new_block(lowerer);
  }
  return label->block;
}

static void start_full_expression(Lowerer *lowerer, const Syntax *expression) {
  lowerer->statement = syntax_start(expression);
}

static Location first_to_run(const Statement *statement, Location otherwise) {
  // Within a bound, since any number of labels may stand in a row.
  for (unsigned steps = 0; statement && steps < UINT8_MAX; steps++) {
    if (statement->kind != STATEMENT_LABEL && statement->kind != STATEMENT_BLOCK) {
      return statement->location;
    }
    statement = statement->body ? statement->body : statement->next;
  }
  return otherwise;
}

static void mark(Lowerer *lowerer, Block *block, LoopStyle style, const Statement *statement,
                 const Statement *body) {
  block->mark = ARENA_NEW(lowerer->arena, LoopMark);
  *block->mark = (LoopMark){.style = style,
                            .keyword = statement->location,
                            .statement = first_to_run(body, statement->location),
                            .function = lowerer->function->name};
}

// Puts the ends of the condition's hidden objects on its edges to `target`. The condition starts in
// `start`, and goes on in the blocks from position `first` on.
static void end_temporaries_before(Lowerer *lowerer, Block *target, Block *start, size_t first) {
  size_t count = lowerer->function->blocks.count;
  Block *edge = lowerer->block = emit_new_block(lowerer);
  lifetime_leave_temporaries(lowerer, lowerer->first_temporary);
  emit_goto(lowerer, target);
  for (size_t i = first; i <= count; i++) {
    Block *block = i < count ? lowerer->function->blocks.items[i] : start;
    for (unsigned side = 0; block && side < block_successor_count(block); side++) {
      if (block->exit.successors[side] == target) {
        block->exit.successors[side] = edge;
      }
    }
  }
}

static void lower_test(Lowerer *lowerer, const Statement *statement, Block *then, Block *otherwise,
                       Location keyword) {
  Block *start = lowerer->block;
  size_t first = lowerer->function->blocks.count;
  start_full_expression(lowerer, statement->syntax->first);
  lower_branch(lowerer, statement->value, then, otherwise, keyword);
  if (lowerer->temporaries.count > lowerer->first_temporary) {
    end_temporaries_before(lowerer, then, start, first);
    end_temporaries_before(lowerer, otherwise, start, first);
    lifetime_end_expression(lowerer);
  }
}

static void lower_if(Lowerer *lowerer, const Statement *statement) {
  Block *then = emit_new_block(lowerer);
  Block *otherwise = statement->otherwise ? emit_new_block(lowerer) : NULL;
  Block *end = emit_new_block(lowerer);
  lower_test(lowerer, statement, then, otherwise ? otherwise : end, statement->location);
  emit_start(lowerer, then);
  lower_statements(lowerer, statement->body);
  if (otherwise) {
    emit_goto(lowerer, end);
    emit_start(lowerer, otherwise);
    lower_statements(lowerer, statement->otherwise);
  }
  emit_start(lowerer, end);
}

static void lower_loop_body(Lowerer *lowerer, const Statement *statement) {
  lower_statements(lowerer, statement->body);
  if (statement->continue_label->block) {
    emit_start(lowerer, statement->continue_label->block);
  }
}

static void lower_while(Lowerer *lowerer, const Statement *statement) {
  Block *head = emit_new_block(lowerer);
  mark(lowerer, head, LOOP_STYLE_WHILE, statement, statement->body);
  emit_start(lowerer, head);
  if (statement->value) {
    Block *body = emit_new_block(lowerer);
    lower_test(lowerer, statement, body, block_of(lowerer, statement->label), statement->location);
    emit_start(lowerer, body);
  }
  lower_loop_body(lowerer, statement);
  if (statement->step) {
    start_full_expression(lowerer, statement->syntax->third);
    lower_effects(lowerer, statement->step);
    lifetime_end_expression(lowerer);
  }
  lowerer->statement = statement->location;
  emit_goto(lowerer, head);
  emit_start(lowerer, block_of(lowerer, statement->label));
}

static void lower_do(Lowerer *lowerer, const Statement *statement) {
  Block *head = emit_new_block(lowerer);
  mark(lowerer, head, LOOP_STYLE_DO, statement, statement->body);
  emit_start(lowerer, head);
  lower_loop_body(lowerer, statement);
  lower_test(lowerer, statement, head, block_of(lowerer, statement->label),
             statement->syntax->third->location);
  emit_start(lowerer, statement->label->block);
}

static void jump(Lowerer *lowerer, Position from, Label *label) {
  lifetime_jump(lowerer, from, label->position);
  emit_goto(lowerer, block_of(lowerer, label));
}

static void jump_if(Lowerer *lowerer, const Expression *condition, const Statement *from,
                    Label *label) {
  Block *source = lowerer->block ? lowerer->block : emit_new_block(lowerer);
  Block *edge = lowerer->block = emit_new_block(lowerer);
  jump(lowerer, from->position, label);
  Block *taken = edge->instructions.count > 0 ? edge : label->block;
  Block *next = emit_new_block(lowerer);
  lowerer->block = source;
  emit_exit(lowerer, (BlockExit){.kind = EXIT_BRANCH,
                                 .value = condition,
                                 .successors = {taken, next},
                                 .keyword = from->kind == STATEMENT_SWITCH ? from->location
                                                                           : (Location){0}});
  emit_start(lowerer, next);
}

static const Expression *matches(Lowerer *lowerer, const Expression *value, const Case *range) {
  const Expression *low = scalar_constant(lowerer, value->type, range->low);
  if (range->low == range->high) {
    return scalar_binary(lowerer, OPERATOR_EQUAL, value, low);
  }
  const Expression *high = scalar_constant(lowerer, value->type, range->high);
  return scalar_binary(lowerer, OPERATOR_AND,
                       scalar_binary(lowerer, OPERATOR_LESS_EQUAL, low, value),
                       scalar_binary(lowerer, OPERATOR_LESS_EQUAL, value, high));
}

static const Expression *lower_selector(Lowerer *lowerer, const Node *node) {
  const Expression *value = lower_value(lowerer, node);
  value = value->operand_count > 0 ? emit_save(lowerer, value) : value;
  lifetime_end_expression(lowerer);
  return value;
}

static void lower_switch(Lowerer *lowerer, const Statement *statement) {
  const Cases *cases = statement->cases;
  start_full_expression(lowerer, statement->syntax->first);
  const Expression *value = lower_selector(lowerer, statement->value);
  const Expression *condition = NULL;
  for (size_t i = 0; i < cases->ranges.count; i++) {
    const Case *range = &cases->ranges.items[i];
    const Expression *test = matches(lowerer, value, range);
    condition = condition ? scalar_binary(lowerer, OPERATOR_OR, condition, test) : test;
    condition = emit_limit_depth(lowerer, condition);
    if (i + 1 == cases->ranges.count || range[1].label != range->label) {
      jump_if(lowerer, condition, statement, range->label);
      condition = NULL;
    }
  }
  jump(lowerer, statement->position, cases->otherwise ? cases->otherwise : statement->label);
  lower_statements(lowerer, statement->body);
  emit_start(lowerer, block_of(lowerer, statement->label));
}

static void lower_computed_goto(Lowerer *lowerer, const Statement *statement) {
  const Expression *value = lower_selector(lowerer, statement->value);
  VECTOR_EACH(label, &lowerer->symbol->definition->addressed_labels) {
    const Expression *address = scalar_constant(lowerer, value->type, (*label)->address);
    jump_if(lowerer, scalar_binary(lowerer, OPERATOR_EQUAL, value, address), statement, *label);
  }
  emit_unsupported(lowerer, "a computed goto to no label of its function");
}

void lower_return(Lowerer *lowerer, const Node *value, Position position) {
  const Definition *definition = lowerer->symbol->definition;
  Function *function = lowerer->function;
  const Expression *result = value ? lower_value(lowerer, value) : NULL;
  if (result && ctype_is_aggregate(definition->result)) {
    emit_copy(lowerer, expression_variable(lowerer->arena, function->locals.items[0]), result,
              ctype_size(definition->result), NULL);
    result = NULL;
  } else if (!result && function->result.kind != TYPE_VOID) {
    result = emit_any(lowerer, function->result);
  }
  if (definition->has_cleanup) {
    result = result ? emit_save(lowerer, result) : NULL;
    lifetime_clean_up(lowerer, position);
  }
  emit_exit(lowerer, (BlockExit){.kind = EXIT_RETURN, .value = result});
}

static void lower_label(Lowerer *lowerer, const Statement *statement) {
  emit_start(lowerer, block_of(lowerer, statement->label));
  if (statement->label->name) {
    mark(lowerer, lowerer->block, LOOP_STYLE_GOTO, statement, statement->next);
  }
}

static void lower_block(Lowerer *lowerer, const Statement *statement) {
  lifetime_enter(lowerer, statement->position.scope);
  lower_statements(lowerer, statement->body);
  lifetime_leave(lowerer, statement->position.scope);
}

void lower_statements(Lowerer *lowerer, const Statement *list) {
  for (const Statement *statement = list; statement; statement = statement->next) {
    lowerer->statement = statement->location;
    switch (statement->kind) {
    case STATEMENT_EXPRESSION:
      lower_effects(lowerer, statement->value);
      break;
    case STATEMENT_DECLARE:
      lifetime_declare(lowerer, statement);
      break;
    case STATEMENT_BLOCK:
      lower_block(lowerer, statement);
      break;
    case STATEMENT_IF:
      lower_if(lowerer, statement);
      break;
    case STATEMENT_WHILE:
      lower_while(lowerer, statement);
      break;
    case STATEMENT_DO:
      lower_do(lowerer, statement);
      break;
    case STATEMENT_SWITCH:
      lower_switch(lowerer, statement);
      break;
    case STATEMENT_LABEL:
      lower_label(lowerer, statement);
      break;
    case STATEMENT_GOTO:
      jump(lowerer, statement->position, statement->label);
      break;
    case STATEMENT_COMPUTED_GOTO:
      lower_computed_goto(lowerer, statement);
      break;
    case STATEMENT_RETURN:
      lower_return(lowerer, statement->value, statement->position);
      break;
    }
    lifetime_end_expression(lowerer);
  }
}
