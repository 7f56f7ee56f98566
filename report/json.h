// The result for programs, as docs/json.md describes it.
#pragma once

#include "report/result.h"

#include <jansson.h>

// Around the message of an error that allows no allocation.
#define JSON_INTERNAL_ERROR_START                                                                  \
  "{\"format\": 1, \"verdict\": \"unknown\", \"k\": 0, "                                           \
  "\"error\": {\"kind\": \"internal\", \"message\": \""
#define JSON_INTERNAL_ERROR_END "\"}}\n"

void report_write_json(FILE *stream, const Result *result);
// `kind` is "usage", "input" or "internal".
void report_write_json_error(FILE *stream, const char *kind, const char *message);

// For other writers of JSON. Both give null for what is not known.
json_t *report_json_text(const char *text);
json_t *report_json_location(Location location);
// The description names the fault if the property is violated, and else what is checked.
json_t *report_json_property(const Program *program, size_t number, bool is_violated);
// An object with only the version of the format.
json_t *report_json_start(void);
// Prints and frees the document.
void report_json_finish(FILE *stream, json_t *document);
