// Collects the choices of one execution, in the order they are made, into Choices.
#pragma once

#include "ir/choices.h"

typedef struct RecordedByte {
  uint32_t site;
  uint32_t occurrence;
  ChosenByte byte;
} RecordedByte;

typedef struct Recorder {
  Choices choices;
  VECTOR(RecordedByte) bytes;
  uint32_t *latest; // by site: 1 + the position of its last value, or the number of its objects
  bool is_full;     // there were too many to keep
} Recorder;

void recorder_start(Recorder *recorder, uint32_t site_count);
void recorder_add_value(Recorder *recorder, uint32_t site, Bits value);
// Returns how many objects the site has made before.
uint32_t recorder_add_object(Recorder *recorder, uint32_t site);
void recorder_add_byte(Recorder *recorder, uint32_t site, uint32_t occurrence, uint64_t offset,
                       uint8_t value);
// Frees the rest of the recorder. The caller frees the result.
Choices recorder_finish(Recorder *recorder);
