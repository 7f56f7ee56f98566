// Keeps recorded choices small: equal values in a row are one choice, and zero bytes are left out.
#include "interpreter/recorder.h"

#include "support/memory.h"

enum {
  MOST_RECORDED = 1 << 22,
};

void recorder_start(Recorder *recorder, uint32_t site_count) {
  *recorder = (Recorder){.latest = memory_allocate(site_count, sizeof(uint32_t))};
}

static bool has_room(Recorder *recorder) {
  recorder->is_full |= recorder->choices.choices.count + recorder->bytes.count >= MOST_RECORDED;
  return !recorder->is_full;
}

void recorder_add_value(Recorder *recorder, uint32_t site, Bits value) {
  uint32_t latest = recorder->latest[site];
  Choice *previous = latest ? &recorder->choices.choices.items[latest - 1] : NULL;
  if (previous && previous->value == value && previous->repeats < UINT32_MAX) {
    previous->repeats++;
  } else if (has_room(recorder)) {
    VECTOR_PUSH(&recorder->choices.choices, (Choice){.value = value, .site = site});
    recorder->latest[site] = (uint32_t)recorder->choices.choices.count;
  }
}

uint32_t recorder_add_object(Recorder *recorder, uint32_t site) {
  return recorder->latest[site]++;
}

void recorder_add_byte(Recorder *recorder, uint32_t site, uint32_t occurrence, uint64_t offset,
                       uint8_t value) {
  if (value != 0 && has_room(recorder)) {
    VECTOR_PUSH(&recorder->bytes, (RecordedByte){site, occurrence, {offset, value}});
  }
}

static int compare_bytes(const void *left, const void *right) {
  const RecordedByte *first = left;
  const RecordedByte *second = right;
  if (first->site != second->site) {
    return first->site < second->site ? -1 : 1;
  }
  if (first->occurrence != second->occurrence) {
    return first->occurrence < second->occurrence ? -1 : 1;
  }
  return (first->byte.offset > second->byte.offset) - (first->byte.offset < second->byte.offset);
}

Choices recorder_finish(Recorder *recorder) {
  Choices choices = recorder->choices;
  if (recorder->bytes.count > 0) {
    qsort(recorder->bytes.items, recorder->bytes.count, sizeof(RecordedByte), compare_bytes);
  }
  const RecordedByte *previous = NULL;
  VECTOR_EACH(byte, &recorder->bytes) {
    uint32_t covered = previous && previous->site == byte->site ? previous->occurrence + 1 : 0;
    if (byte->occurrence > covered) {
      VECTOR_PUSH(&choices.choices,
                  (Choice){.site = byte->site, .repeats = byte->occurrence - covered - 1});
    }
    if (byte->occurrence >= covered) {
      VECTOR_PUSH(&choices.choices,
                  (Choice){.site = byte->site, .first_byte = (uint32_t)choices.bytes.count});
    }
    VECTOR_PUSH(&choices.bytes, byte->byte);
    VECTOR_LAST(&choices.choices).byte_count++;
    previous = byte;
  }
  VECTOR_FREE(&recorder->bytes);
  free(recorder->latest);
  return choices;
}
