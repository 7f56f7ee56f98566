// What is known of addresses before any is chosen. Each engine uses these facts to answer most
// comparisons of pointers without giving the objects addresses.
#pragma once

#include "support/bits.h"

enum {
  // No pointer into an object has an address this close to null, on either side. That covers the
  // usual markers, such as (void *)-1.
  ADDRESS_MARGIN = 4096,
};

static inline bool address_is_in_margin(Bits address, unsigned width) {
  return bits_truncate(address + ADDRESS_MARGIN, width) < (Bits)2 * ADDRESS_MARGIN;
}

// For pointers into two objects that were alive at the same time, where the first one's offset
// exceeds the second one's by `low` to `high`. If they were equal, the objects would overlap. An
// empty object takes up one byte.
static inline bool addresses_must_differ(SignedBits low, SignedBits high, uint64_t first_size,
                                         uint64_t second_size) {
  return (high <= 0 || high < (SignedBits)first_size) &&
         (low >= 0 || -low < (SignedBits)second_size);
}
