// The variables and functions that stand for symbols. Each is made when it is first mentioned.
#include "frontend/lower/lowerer.h"

static const uint64_t MAXIMUM_OBJECT_BYTES = (uint64_t)1 << 40;

enum {
  // An object that is defined elsewhere, with a size that we are not told.
  UNKNOWN_OBJECT_BYTES = 1 << 20,
};

static const char *name_of(Lowerer *lowerer, const Symbol *symbol) {
  return symbol->name           ? arena_string(lowerer->arena, symbol->name->text)
         : symbol->is_read_only ? "string"
                                : "object";
}

static bool has_unknown_size(const Symbol *symbol) {
  symbol = symbol->alias ? symbol->alias : symbol;
  return !ctype_is_complete(symbol->type) && !symbol->is_defined;
}

static uint64_t size_of(Lowerer *lowerer, const Symbol *symbol) {
  const CType *type = symbol->type;
  uint64_t size = ctype_size(type);
  if (has_unknown_size(symbol)) {
    return UNKNOWN_OBJECT_BYTES;
  }
  if (!ctype_is_complete(type)) {
    if (type->kind != CTYPE_ARRAY) {
      context_error(lowerer->context, symbol->location, "this variable has an incomplete type");
    }
    size = ctype_size(type->target); // `int a[];` at file scope has one element
  }
  if (symbol->contents && symbol->contents->extent > size) {
    size = symbol->contents->extent;
  }
  if (size > MAXIMUM_OBJECT_BYTES) {
    context_error(lowerer->context, symbol->location,
                  "this object is over the limit of 2^40 bytes");
  }
  return size;
}

static bool is_constant(const CType *type) {
  while (type->kind == CTYPE_ARRAY) {
    type = type->target;
  }
  return type->qualifiers & QUALIFIER_CONST;
}

static Variable *add_variable(Lowerer *lowerer, Function *owner, const Symbol *symbol, Type type) {
  Variable *variable =
      symbol->name || !owner
          ? program_add_variable(lowerer->program, owner, name_of(lowerer, symbol), type)
          : program_add_temporary(lowerer->program, owner, type);
  variable->location = symbol->location;
  variable->scope_end = symbol->scope ? symbol->scope->end : (Location){0};
  variable->is_temporary =
      symbol->is_temporary || symbol->is_library || (owner && owner->is_library);
  return variable;
}

Variable *lower_variable(Lowerer *lowerer, Symbol *symbol) {
  symbol = symbol->alias ? symbol->alias : symbol;
  if (symbol->variable) {
    return symbol->variable;
  }
  const CType *type = symbol->type;
  bool in_memory = symbol->is_addressed || !ctype_is_scalar(type);
  Variable *variable = add_variable(lowerer, symbol->is_static ? NULL : lowerer->function, symbol,
                                    in_memory ? ctype_element_type(type) : ctype_value_type(type));
  symbol->variable = variable;
  if (in_memory) {
    uint32_t natural = ctype_preferred_alignment(type);
    variable->in_memory = true;
    variable->size = size_of(lowerer, symbol);
    variable->alignment = symbol->alignment > natural ? symbol->alignment : natural;
    variable->is_read_only =
        symbol->is_read_only || (symbol->is_static && symbol->is_defined && is_constant(type));
  }
  if (symbol->is_static) {
    lowerer->unmodelled = symbol->unmodelled ? symbol->unmodelled : lowerer->unmodelled;
    variable->is_external = !symbol->is_defined;
    CONTEXT_PUSH(lowerer->context, &lowerer->pending, symbol);
  }
  return variable;
}

Type lower_passed_type(const Lowerer *lowerer, const CType *type) {
  return ctype_is_aggregate(type) ? lowerer->pointer : ctype_value_type(type);
}

static void add_parameter(Lowerer *lowerer, Function *function, Symbol *parameter) {
  Variable *variable =
      add_variable(lowerer, function, parameter, lower_passed_type(lowerer, parameter->type));
  parameter->is_indirect = ctype_is_aggregate(parameter->type);
  variable->is_temporary |= parameter->is_indirect || parameter->is_addressed;
  if (parameter->is_indirect || !parameter->is_addressed) {
    parameter->variable = variable;
  }
}

Function *lower_function(Lowerer *lowerer, Symbol *symbol) {
  symbol = symbol->alias ? symbol->alias : symbol;
  if (symbol->function) {
    return symbol->function;
  }
  const Definition *definition = symbol->definition;
  Function *function = program_add_function(lowerer->program, name_of(lowerer, symbol),
                                            ctype_value_type(definition->result));
  symbol->function = function;
  function->location = symbol->location;
  function->is_library = symbol->is_library;
  function->is_stub = definition->is_stub;
  if (ctype_is_aggregate(definition->result)) {
    program_add_temporary(lowerer->program, function, lowerer->pointer);
  }
  VECTOR_EACH(parameter, &definition->parameters) {
    add_parameter(lowerer, function, *parameter);
  }
  if (definition->variadic) {
    add_parameter(lowerer, function, definition->variadic);
  }
  function->parameter_count = (uint32_t)function->locals.count;
  CONTEXT_PUSH(lowerer->context, &lowerer->pending, symbol);
  return function;
}

// Whether only a direct call can tell what the arguments lead to.
static bool hides_arguments(const CType *function) {
  bool hides = function->is_variadic || !function->has_prototype;
  VECTOR_EACH(type, &function->parameters) {
    hides |= (*type)->kind == CTYPE_POINTER && (*type)->target->kind == CTYPE_VOID;
  }
  return hides;
}

const Expression *lower_symbol_address(Lowerer *lowerer, Symbol *symbol) {
  if (symbol->is_absent) {
    emit_premise(lowerer, PREMISE_WEAK_SYMBOL, lowerer->statement, symbol->name->text);
    return scalar_constant(lowerer, lowerer->pointer, 0);
  }
  if (symbol->type->kind == CTYPE_FUNCTION) {
    Function *function = lower_function(lowerer, symbol);
    if (function->is_stub && lowerer->context->options->havoc_undefined_functions &&
        hides_arguments(symbol->type)) {
      emit_premise(lowerer, PREMISE_REACH, lowerer->statement, function->name);
    }
    return expression_function_address(lowerer->arena, lowerer->pointer, function);
  }
  Variable *variable = lower_variable(lowerer, symbol);
  if (has_unknown_size(symbol)) {
    emit_premise(lowerer, PREMISE_EXTERN_LENGTH, lowerer->statement, variable->name);
  }
  return symbol->is_indirect ? expression_variable(lowerer->arena, variable)
                             : expression_address(lowerer->arena, lowerer->pointer, variable);
}

void lower_global_contents(Lowerer *lowerer, Symbol *symbol) {
  const Contents *contents = symbol->contents;
  Variable *variable = symbol->variable;
  if (!contents) {
    return;
  }
  if (symbol->starts_wrapped) {
    emit_premise(lowerer, PREMISE_INITIAL_WRAPPING, symbol->location, variable->name);
  }
  if (contents->bytes) {
    uint64_t count = contents->extent;
    while (count > 0 && contents->bytes[count - 1] == 0) {
      count--;
    }
    variable->bytes = count ? contents->bytes : NULL;
    variable->byte_count = count;
  }
  VECTOR_EACH(item, &contents->values) {
    Constant constant = item->constant;
    if (constant.base) {
      const Expression *base = lower_symbol_address(lowerer, constant.base);
      VECTOR_PUSH(&variable->initializers,
                  (Initializer){item->offset, scalar_offset(lowerer, base, constant.value)});
    } else if (constant.value != 0) {
      VECTOR_PUSH(&variable->initializers,
                  (Initializer){0, scalar_constant(lowerer, variable->type, constant.value)});
    }
  }
}
