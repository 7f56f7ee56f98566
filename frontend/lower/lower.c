// Lowers the entry, and then every function and global that lowered code mentions.
#include "frontend/lower/lower.h"

#include "frontend/lower/lowerer.h"

// A parameter whose address is taken moves from its register to memory.
static void receive_parameters(Lowerer *lowerer, const Definition *definition) {
  size_t position = ctype_is_aggregate(definition->result);
  VECTOR_EACH(item, &definition->parameters) {
    Symbol *parameter = *item;
    Variable *incoming = lowerer->function->locals.items[position++];
    if (!parameter->variable) {
      emit_declare(lowerer, lower_variable(lowerer, parameter), NULL);
      place_write(lowerer, place_of_symbol(lowerer, parameter),
                  expression_variable(lowerer->arena, incoming));
    }
  }
}

static void lower_body(Lowerer *lowerer, Symbol *symbol) {
  const Definition *definition = symbol->definition;
  bool writes = lowerer->context->options->havoc_undefined_functions;
  if (definition->needs_warning) {
    diagnostics_warning(lowerer->context->diagnostics, symbol->location,
                        "'%s' has no body, so it %s", symbol->name->text,
                        symbol->is_noreturn ? "ends the program"
                        : writes            ? "may write what its arguments reach"
                        : definition->result->kind == CTYPE_VOID ? "does nothing"
                                                                 : "returns any value");
  }
  lowerer->symbol = symbol;
  lowerer->function = symbol->function;
  lowerer->block = emit_new_block(lowerer);
  lowerer->statement = symbol->location;
  if (symbol->unmodelled) {
    lowerer->statement = symbol->unmodelled->location;
    emit_unsupported(lowerer, symbol->unmodelled->name->text);
  }
  if (symbol->is_pure && !symbol->is_library && footprint_writes_global(lowerer, definition)) {
    emit_unsupported(lowerer, "a 'const' or 'pure' function that writes a global");
  }
  if (definition->needs_warning && !writes) {
    emit_premise(lowerer, PREMISE_UNDEFINED_FUNCTION, symbol->location, symbol->name->text);
  } else if (definition->needs_warning && !symbol->is_noreturn) {
    emit_premise(lowerer, PREMISE_OTHER_WRITES, symbol->location, symbol->name->text);
  }
  receive_parameters(lowerer, definition);
  Scope *scope = definition->body->position.scope;
  lifetime_enter(lowerer, scope);
  lower_statements(lowerer, definition->body->body);
  if (lowerer->block) {
    lowerer->statement = scope->end;
    lower_return(lowerer, NULL, (Position){scope, UINT32_MAX});
    lifetime_end_expression(lowerer);
  }
}

// No execution is known to be real, so none may start.
static void refuse_program(Lowerer *lowerer) {
  lowerer->function = lowerer->program->entry;
  lowerer->block = lowerer->function->blocks.items[0];
  lowerer->block->instructions.count = 0;
  lowerer->statement = lowerer->unmodelled->location;
  emit_unsupported(lowerer, lowerer->unmodelled->name->text);
}

void lower_program(Context *context, const TypedProgram *typed) {
  Program *program = context->program;
  Lowerer lowerer = {.context = context,
                     .typed = typed,
                     .unmodelled = typed->unmodelled,
                     .program = program,
                     .arena = &program->arena,
                     .pointer = program_pointer_type(program),
                     .size = program_size_type(program)};
  program->entry = lower_function(&lowerer, typed->entry);
  for (size_t i = 0; i < lowerer.pending.count; i++) {
    Symbol *symbol = lowerer.pending.items[i];
    if (symbol->function) {
      lower_body(&lowerer, symbol);
    } else {
      // What an initializer leans on, the whole program does.
      lowerer.function = program->entry;
      lowerer.statement = symbol->location;
      lower_global_contents(&lowerer, symbol);
    }
  }
  if (lowerer.unmodelled) {
    refuse_program(&lowerer);
  }
  program_normalise(program);
}
