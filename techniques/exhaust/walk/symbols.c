// Symbols and their ranges: how they are made, narrowed and split. A fork always goes both ways,
// and its two sides together cover the range, so no value is lost.
//
// A symbolic datum always has its value as the type extends it to 64 bits. Adding a constant may
// break that: for an unsigned char s from 250 to 255, s + 3 forks into s + 3 for s up to 252, and
// s - 253 for the rest.
#include "techniques/exhaust/walk/walker.h"

static InputSymbol *symbol_of(const Walker *walker, Datum datum) {
  return &walker->symbols.items[datum.tag - DATUM_FIRST_SYMBOL];
}

static uint64_t first_value(const Walker *walker, Datum datum) {
  return symbol_of(walker, datum)->low + datum.raw.low;
}

static bool take_decision(Walker *walker) {
  if (walker->decided == walker->decisions.count) {
    VECTOR_PUSH(&walker->decisions, 0);
  }
  return walker->decisions.items[walker->decided++];
}

bool walker_pick_outcome(Walker *walker) {
  return walker->is_forced ? walker->outcomes.items[walker->branch_count] : take_decision(walker);
}

static Bounds128 bounds_of_type(Type type) {
  SignedBits high = (SignedBits)type_maximum(type);
  return (Bounds128){type_is_signed(type) ? -high - 1 : 0, high};
}

Datum datum_new_symbol(Walker *walker, InputSymbol symbol) {
  VECTOR_PUSH(&walker->symbols, symbol);
  return (Datum){.tag = (uint32_t)(DATUM_FIRST_SYMBOL + walker->symbols.count - 1)};
}

Datum datum_between(Walker *walker, Type type, Bounds128 bounds) {
  Bounds128 whole = bounds_of_type(type);
  if (bounds.low < whole.low || bounds.high > whole.high) {
    bounds = whole;
  }
  if (bounds.low == bounds.high) {
    return datum_known((uint64_t)bounds.low);
  }
  return datum_new_symbol(
      walker, (InputSymbol){(uint64_t)bounds.low, (uint64_t)(bounds.high - bounds.low), 0});
}

Datum datum_unknown(Walker *walker, Type type) {
  if (raw_value_is_narrow_integer(type) || type.kind == TYPE_POINTER) {
    return datum_between(walker, type, bounds_of_type(type));
  }
  return (Datum){.tag = DATUM_ANY};
}

Datum datum_settle(const Walker *walker, Datum datum) {
  if (datum_is_symbolic(datum) && symbol_of(walker, datum)->span == 0) {
    return (Datum){{first_value(walker, datum), datum.raw.high}, DATUM_KNOWN};
  }
  return datum;
}

// Keeps the values from `low + first` to `low + last`.
static void narrow(InputSymbol *symbol, uint64_t first, uint64_t last) {
  uint64_t hole = symbol->hole;
  if (hole != 0 && first < last) {
    first += hole == first;
    last -= hole == last;
  }
  *symbol = (InputSymbol){symbol->low + first, last - first,
                          first < hole && hole < last ? hole - first : 0};
}

// Forks into the values up to `low + last`, and the rest.
static void fork_after(Walker *walker, InputSymbol *symbol, uint64_t last) {
  if (take_decision(walker)) {
    narrow(symbol, last + 1, symbol->span);
  } else {
    narrow(symbol, 0, last);
  }
}

Datum datum_split(Walker *walker, Datum datum) {
  if (datum_is_symbolic(datum) && !walker->is_forced) {
    InputSymbol *symbol = symbol_of(walker, datum);
    while (symbol->span > 0 && symbol->span <= walker->widest_split) {
      fork_after(walker, symbol, symbol->span / 2);
    }
  }
  return datum_settle(walker, datum);
}

static SignedBits in_order_of(Type type, uint64_t value) {
  return type_is_signed(type) ? (SignedBits)(int64_t)value : (SignedBits)value;
}

// Whether the range is one piece in the order of the type.
static bool find_bounds(const Walker *walker, Datum datum, Type type, Bounds128 *bounds) {
  Bounds128 whole = bounds_of_type(type);
  if (datum.tag == DATUM_KNOWN) {
    bounds->low = bounds->high = in_order_of(type, datum.raw.low);
    return true;
  }
  if (datum_is_symbolic(datum)) {
    bounds->low = in_order_of(type, first_value(walker, datum));
    bounds->high = bounds->low + symbol_of(walker, datum)->span;
    if (bounds->low >= whole.low && bounds->high <= whole.high) {
      return true;
    }
  }
  *bounds = whole;
  return false;
}

Bounds128 datum_bounds(const Walker *walker, Datum datum, Type type) {
  Bounds128 bounds = {0};
  find_bounds(walker, datum, type, &bounds);
  return bounds;
}

// Forks so that the range does not wrap around the ends of the type, if one fork is enough.
static bool avoid_wrapping(Walker *walker, Datum datum, Type type, bool may_fork) {
  InputSymbol *symbol = symbol_of(walker, datum);
  uint64_t first = raw_value_from_bits(type, first_value(walker, datum)).low;
  uint64_t room = (uint64_t)type_maximum(type) - first;
  if (symbol->span <= room) {
    return true;
  }
  if (!may_fork || walker->is_forced || symbol->span > bits_mask(type.width)) {
    return false;
  }
  fork_after(walker, symbol, room);
  return true;
}

Datum datum_shift(Walker *walker, Datum datum, uint64_t amount, Type type) {
  datum.raw.low += amount;
  if (datum.tag == DATUM_KNOWN) {
    datum.raw.low = raw_value_from_bits(type, datum.raw.low).low;
    return datum;
  }
  if (type.width == RAW_VALUE_NARROW_WIDTH) {
    return datum;
  }
  if (!avoid_wrapping(walker, datum, type, !walker->precision)) {
    Datum unknown = datum_unknown(walker, type);
    unknown.raw.high = datum.raw.high;
    return unknown;
  }
  uint64_t first = first_value(walker, datum);
  datum.raw.low += raw_value_from_bits(type, first).low - first;
  return datum;
}

// `position` is that of the value in the symbol's range. A range has room for one hole, so a second
// one forks it into the values below and above.
static void exclude(Walker *walker, InputSymbol *symbol, uint64_t position) {
  if (position == 0) {
    narrow(symbol, 1, symbol->span);
  } else if (position == symbol->span) {
    narrow(symbol, 0, position - 1);
  } else if (symbol->hole == 0) {
    symbol->hole = position;
  } else if (walker->is_forced ? position <= symbol->span / 2 : take_decision(walker)) {
    // A forced path only looks for one execution, or for reasons, so it may drop values.
    narrow(symbol, position + 1, symbol->span);
  } else {
    narrow(symbol, 0, position - 1);
  }
}

static bool decide_equal_to(Walker *walker, Datum symbolic, uint64_t value) {
  InputSymbol *symbol = symbol_of(walker, symbolic);
  uint64_t position = value - first_value(walker, symbolic);
  if (position > symbol->span || (position != 0 && position == symbol->hole)) {
    return false;
  }
  if (walker_pick_outcome(walker)) {
    narrow(symbol, position, position);
    return true;
  }
  exclude(walker, symbol, position);
  return false;
}

static void narrow_to(Walker *walker, Datum datum, Type type, SignedBits low, SignedBits high) {
  Bounds128 old = {0};
  if (datum_is_symbolic(datum) && find_bounds(walker, datum, type, &old)) {
    low = low > old.low ? low : old.low;
    high = high < old.high ? high : old.high;
    if (low <= high) {
      narrow(symbol_of(walker, datum), (uint64_t)(low - old.low), (uint64_t)(high - old.low));
    }
  }
}

// Two symbols cannot be related to each other, so the narrower one is split if it can be.
static void prepare_pair(Walker *walker, Datum *left, Datum *right) {
  if (datum_is_symbolic(*left) && datum_is_symbolic(*right) && left->tag != right->tag) {
    datum_split(walker,
                symbol_of(walker, *left)->span < symbol_of(walker, *right)->span ? *left : *right);
  }
  *left = datum_settle(walker, *left);
  *right = datum_settle(walker, *right);
}

bool datum_decide_equal(Walker *walker, Datum left, Datum right, Type type) {
  prepare_pair(walker, &left, &right);
  if (left.tag == right.tag) {
    return left.raw.low == right.raw.low;
  }
  if (left.tag == DATUM_KNOWN || right.tag == DATUM_KNOWN) {
    return left.tag == DATUM_KNOWN ? decide_equal_to(walker, right, left.raw.low)
                                   : decide_equal_to(walker, left, right.raw.low);
  }
  Bounds128 first = datum_bounds(walker, left, type);
  Bounds128 second = datum_bounds(walker, right, type);
  if (first.high < second.low || second.high < first.low || !walker_pick_outcome(walker)) {
    return false;
  }
  narrow_to(walker, left, type, second.low, second.high);
  narrow_to(walker, right, type, first.low, first.high);
  return true;
}

bool datum_decide_less(Walker *walker, Datum left, Datum right, Type type) {
  prepare_pair(walker, &left, &right);
  if (datum_is_symbolic(left)) {
    avoid_wrapping(walker, left, type, true);
  }
  if (datum_is_symbolic(right)) {
    avoid_wrapping(walker, right, type, true);
  }
  Bounds128 first = {0};
  Bounds128 second = {0};
  bool is_left_whole = find_bounds(walker, left, type, &first);
  bool is_right_whole = find_bounds(walker, right, type, &second);
  if (left.tag == right.tag && is_left_whole && is_right_whole) {
    return first.low < second.low;
  }
  if (first.high < second.low || first.low >= second.high) {
    return first.high < second.low;
  }
  if (walker_pick_outcome(walker)) {
    narrow_to(walker, left, type, first.low, second.high - 1);
    narrow_to(walker, right, type, first.low + 1, second.high);
    return true;
  }
  narrow_to(walker, left, type, second.low, first.high);
  narrow_to(walker, right, type, second.low, first.high);
  return false;
}
