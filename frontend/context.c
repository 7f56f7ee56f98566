// Errors and storage that all steps of the front end share.
#include "frontend/context.h"

#include <stdarg.h>
#include <string.h>

void context_error(Context *context, Location location, const char *format, ...) {
  char message[DIAGNOSTICS_MESSAGE_SIZE];
  va_list arguments;
  va_start(arguments, format);
  (void)vsnprintf(message, sizeof(message), format, arguments);
  va_end(arguments);
  diagnostics_error(context->diagnostics, location, "%s", message);
  context_fail(context);
}

void context_fail(Context *context) {
  longjmp(context->failure, 1);
}

Name *context_name(Context *context, const char *text) {
  return name_intern(&context->names, text, strlen(text));
}

void *context_grow(Context *context, const void *items, size_t *capacity, size_t item_size) {
  size_t old_capacity = *capacity;
  *capacity = old_capacity ? 2 * old_capacity : 2;
  void *grown = arena_allocate(&context->arena, *capacity * item_size);
  if (old_capacity) {
    memcpy(grown, items, old_capacity * item_size);
  }
  return grown;
}
