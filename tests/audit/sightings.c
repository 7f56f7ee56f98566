// Replays each run twice: to count its visits to each spot, and to stop at some of them. Spots are
// chosen before visits, so that a long loop does not crowd out what follows it.
#include "sightings.h"

#include "describe.h"

enum {
  // How far a run that was cut short is followed.
  INSTRUCTIONS_PER_STEP = 4,
  // A spot in a library model is taken only at one draw in so many.
  LIBRARY_ODDS = 8,
};

// The visit after which the instruction before a spot wrote its least, or its greatest, number.
typedef struct Extreme {
  SignedBits value;
  uint64_t visit; // or 0
} Extreme;

typedef struct Station {
  AuditSpot spot;
  uint64_t visits;
  Extreme least;
  Extreme greatest;
  uint64_t last_time;
  uint64_t visits_so_far; // in the second replay
  IndexList stops;        // the visits to describe, from 1
} Station;

typedef struct Tour {
  const Describer *describer;
  const SampleRun *run;
  VECTOR(Station) stations;
  Map numbers; // by instruction or block: 1 + a position in `stations`
  uint64_t time;
  ConcreteValue written; // since the last spot; void if nothing was
  size_t stops_left;
  Sightings *sightings;
  size_t first_sighting;
  Map *known; // the sightings of all runs, by a hash
} Tour;

static Station *station_of(Tour *tour, const ReplayEvent *event) {
  uint64_t key = event->instruction ? (uintptr_t)event->instruction : (uintptr_t)event->block;
  uint64_t number = map_get(&tour->numbers, key);
  if (number == 0) {
    const InstructionList *list = &event->block->instructions;
    size_t position = event->instruction ? (size_t)(event->instruction - list->items) : list->count;
    VECTOR_PUSH(&tour->stations, (Station){.spot = {event->function, event->block, position}});
    number = tour->stations.count;
    map_put(&tour->numbers, key, number);
  }
  return &tour->stations.items[number - 1];
}

static void note_extremes(Station *station, ConcreteValue written) {
  SignedBits value = type_is_signed(written.type) ? bits_signed(written.bits, written.type.width)
                                                  : (SignedBits)written.bits;
  if (station->least.visit == 0 || value <= station->least.value) {
    station->least = (Extreme){value, station->visits};
  }
  if (station->greatest.visit == 0 || value >= station->greatest.value) {
    station->greatest = (Extreme){value, station->visits};
  }
}

static bool count_visit(void *context, Replay *replay, const ReplayEvent *event) {
  (void)replay;
  Tour *tour = context;
  if (event->kind == REPLAY_EVENT_BEFORE) {
    Station *station = station_of(tour, event);
    station->visits++;
    station->last_time = ++tour->time;
    if (type_is_integer(tour->written.type)) {
      note_extremes(station, tour->written);
    }
    tour->written.type = type_void();
  } else if (event->kind == REPLAY_EVENT_VALUE) {
    tour->written = event->value;
  }
  return tour->run->has_ended || tour->time < INSTRUCTIONS_PER_STEP * tour->run->steps;
}

// The later of two, since what a prover gets wrong shows only afterwards.
static Station *choose_station(const Tour *tour, Random *random) {
  for (;;) {
    Station *first = &tour->stations.items[random_below(random, tour->stations.count)];
    Station *second = &tour->stations.items[random_below(random, tour->stations.count)];
    Station *later = first->last_time > second->last_time ? first : second;
    if (!later->spot.function->is_library || random_below(random, LIBRARY_ODDS) == 0) {
      return later;
    }
  }
}

static void plan_stop(Tour *tour, Random *random) {
  Station *station = choose_station(tour, random);
  uint64_t any = 1 + random_below(random, station->visits);
  // A range that is too tight shows at its ends.
  uint64_t visits[] = {
      1, any, station->least.visit, station->greatest.visit, station->visits, station->visits};
  uint64_t visit = visits[random_below(random, ARRAY_LENGTH(visits))];
  VECTOR_PUSH(&station->stops, (uint32_t)(visit ? visit : any));
  tour->stops_left++;
}

static void record(Tour *tour, Replay *replay, AuditSpot spot) {
  Sighting sighting = {tour->run, spot, describe_state(tour->describer, replay, spot)};
  if (!sighting.condition) {
    return;
  }
  uint64_t hash = hash_combine(expression_hash(sighting.condition), spot.position);
  hash = hash_combine(hash_combine(hash, spot.block->index), spot.function->index);
  if (map_get(tour->known, hash)) {
    return;
  }
  map_put(tour->known, hash, true);
  size_t count = tour->sightings->count - tour->first_sighting;
  size_t earlier = tour->first_sighting + random_below(tour->describer->random, count);
  VECTOR_PUSH(
      tour->sightings,
      (SightingPair){sighting, count ? tour->sightings->items[earlier].sighting : sighting});
}

static bool stop_at_visit(void *context, Replay *replay, const ReplayEvent *event) {
  Tour *tour = context;
  if (event->kind == REPLAY_EVENT_BEFORE) {
    Station *station = station_of(tour, event);
    station->visits_so_far++;
    VECTOR_EACH(stop, &station->stops) {
      if (*stop == station->visits_so_far) {
        record(tour, replay, station->spot);
        tour->stops_left--;
      }
    }
  }
  return tour->stops_left > 0;
}

static void make_tour(Tour *tour, size_t stop_count) {
  const Program *program = tour->describer->program;
  replay_run(program, &tour->run->choices, count_visit, tour, (Deadline){0});
  while (tour->stations.count > 0 && tour->stops_left < stop_count) {
    plan_stop(tour, tour->describer->random);
  }
  replay_run(program, &tour->run->choices, stop_at_visit, tour, (Deadline){0});
  VECTOR_EACH(station, &tour->stations) {
    VECTOR_FREE(&station->stops);
  }
  VECTOR_FREE(&tour->stations);
  map_free(&tour->numbers);
}

Sightings sightings_collect(Program *program, const SampleRuns *runs, size_t count,
                            Random *random) {
  Describer describer = describer_create(program, random);
  Sightings sightings = {0};
  Map known = {0};
  VECTOR_EACH(run, runs) {
    Tour tour = {.describer = &describer,
                 .run = run,
                 .sightings = &sightings,
                 .first_sighting = sightings.count,
                 .known = &known};
    make_tour(&tour, count / runs->count + 1);
  }
  for (size_t left = sightings.count; left > 1; left--) {
    SightingPair *drawn = &sightings.items[random_below(random, left)];
    SightingPair last = sightings.items[left - 1];
    sightings.items[left - 1] = *drawn;
    *drawn = last;
  }
  map_free(&known);
  VECTOR_FREE(&describer.accesses);
  return sightings;
}
