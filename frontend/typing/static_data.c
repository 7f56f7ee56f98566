// Evaluates the initializer of a static variable into bytes and addresses.
#include "frontend/typing/checker.h"
#include "frontend/typing/packing.h"

#include <string.h>

enum {
  MAXIMUM_INITIALISED_BYTES = 1 << 30,
  ADDRESS_MARK = 0xff, // fills the bytes of an address until the end
};

typedef struct Writer {
  Checker *checker;
  Contents *contents;
} Writer;

static _Noreturn void report_not_constant(Checker *checker, const Node *value) {
  CHECK_ERROR(checker, value->location, "a static variable needs a constant initializer");
}

static Constant evaluate(Checker *checker, const Node *value) {
  Constant constant;
  if (!constant_evaluate(value, true, &constant)) {
    report_not_constant(checker, value);
  }
  return constant;
}

static void fill_address(Writer *writer, uint64_t offset, uint8_t byte) {
  memset(writer->contents->bytes + offset, byte, writer->checker->types.size->size);
}

static void forget_addresses(Writer *writer, uint64_t offset, uint64_t size) {
  if (!memchr(writer->contents->bytes + offset, ADDRESS_MARK, size)) {
    return;
  }
  size_t kept = 0;
  VECTOR_EACH(value, &writer->contents->values) {
    if (value->offset >= offset + size ||
        value->offset + writer->checker->types.size->size <= offset) {
      writer->contents->values.items[kept++] = *value;
    } else {
      fill_address(writer, value->offset, 0);
    }
  }
  writer->contents->values.count = kept;
}

static void write_address(Writer *writer, uint64_t offset, Constant address) {
  CONTEXT_PUSH(writer->checker->context, &writer->contents->values, (StaticValue){offset, address});
  fill_address(writer, offset, ADDRESS_MARK);
}

static void write_scalar(Writer *writer, const Part *part, uint64_t offset) {
  Constant constant = evaluate(writer->checker, part->value);
  uint8_t *bytes = writer->contents->bytes + offset;
  if (constant.base) {
    if (part->bit_field) {
      report_not_constant(writer->checker, part->value);
    }
    write_address(writer, offset, constant);
    return;
  }
  packing_write(bytes, part, constant.value);
}

static void write_parts(Writer *writer, const PartList *parts, uint64_t base);

static void write_aggregate(Writer *writer, const Part *part, uint64_t offset) {
  const Node *value = part->value;
  memset(writer->contents->bytes + offset, 0, part->size);
  if (!value) {
    return;
  }
  if (value->kind == NODE_LITERAL && value->symbol->contents->extent <= part->size) {
    write_parts(writer, &value->symbol->contents->parts, offset);
    return;
  }
  const Symbol *source = value->kind == NODE_SYMBOL ? value->symbol : NULL;
  if (!source || !source->is_static || !source->contents || !source->contents->bytes ||
      source->contents == writer->contents ||
      !(source->is_temporary || (source->type->qualifiers & QUALIFIER_CONST))) {
    report_not_constant(writer->checker, value);
  }
  uint64_t extent = source->contents->extent;
  memcpy(writer->contents->bytes + offset, source->contents->bytes,
         extent < part->size ? extent : part->size);
  VECTOR_EACH(address, &source->contents->values) {
    if (address->offset + writer->checker->types.size->size <= part->size) {
      write_address(writer, offset + address->offset, address->constant);
    }
  }
}

static void write_parts(Writer *writer, const PartList *parts, uint64_t base) {
  VECTOR_EACH(part, parts) {
    forget_addresses(writer, base + part->offset, part->size);
    if (part->value && ctype_is_scalar(part->value->type)) {
      write_scalar(writer, part, base + part->offset);
    } else {
      write_aggregate(writer, part, base + part->offset);
    }
  }
}

void static_data_evaluate(Checker *checker, Symbol *symbol) {
  Contents *contents = symbol->contents;
  if (ctype_is_scalar(symbol->type)) {
    Constant constant = evaluate(checker, VECTOR_LAST(&contents->parts).value);
    CONTEXT_PUSH(checker->context, &contents->values, (StaticValue){0, constant});
    // Only memory can start out with an address in an integer.
    symbol->is_addressed |= constant.base && symbol->type->kind != CTYPE_POINTER;
    return;
  }
  if (contents->extent > MAXIMUM_INITIALISED_BYTES) {
    CHECK_ERROR(checker, symbol->location, "this initializer is over the limit of 1 GB");
  }
  contents->bytes = arena_allocate(&checker->context->program->arena, contents->extent + 1);
  Writer writer = {checker, contents};
  write_parts(&writer, &contents->parts, 0);
  VECTOR_EACH(address, &contents->values) {
    fill_address(&writer, address->offset, 0);
  }
}
