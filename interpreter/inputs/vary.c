// Makes the next trial: picks a goal, and changes the run that came closest to it.
#include "interpreter/inputs/fuzzer.h"

#include <string.h>

enum {
  GOALS_COMPARED = 4,
  RECENT_DRAWS = 4,
  LONGEST_JOINT_STEP = 16,
};

typedef enum Variation {
  VARY_REDRAW,
  VARY_REDRAW_SMALL,
  VARY_NUDGE,
  VARY_TOGETHER,
  VARY_LEAP,
  VARY_BY_DISTANCE,
  VARY_SUBSTITUTE,
  VARY_COPY,
  VARY_SCALE,
  VARY_WHOLE_STREAM,
  VARY_REMOVE,
  VARY_REPEAT,
  VARY_CONTINUATION,
  VARIATION_COUNT,
} Variation;

void fuzzer_invent(Fuzzer *fuzzer) {
  fuzzer->trial.draws.count = fuzzer->trial.plan_count = 0;
  fuzzer->trial.seed =
      fuzzer->run < VALUES_FIXED_SEEDS ? fuzzer->run : random_next(&fuzzer->random);
}

static uint64_t below(Fuzzer *fuzzer, uint64_t limit) {
  return random_below(&fuzzer->random, limit);
}

static BranchGoal *any_goal(Fuzzer *fuzzer, bool is_on_frontier) {
  IndexList *frontier = &fuzzer->frontier;
  while (is_on_frontier && frontier->count > 0) {
    uint32_t *position = &frontier->items[below(fuzzer, frontier->count)];
    BranchGoal *goal = &fuzzer->goals.items[*position];
    if (goal->unseen && goal->draw_count > 0) {
      return goal;
    }
    *position = VECTOR_POP(frontier);
  }
  return &fuzzer->goals.items[below(fuzzer, fuzzer->goals.count)];
}

// Of a few goals, the one that has been tried least since it last came closer.
static BranchGoal *pick_goal(Fuzzer *fuzzer, uint64_t steps) {
  // Samples should spread over what has been reached, and a hunt should get further.
  bool is_on_frontier = below(fuzzer, 4) < (fuzzer->is_small ? 1 : 3);
  BranchGoal *picked = NULL;
  for (unsigned round = 0; round < GOALS_COMPARED && fuzzer->goals.count > 0; round++) {
    BranchGoal *goal = any_goal(fuzzer, is_on_frontier);
    if (goal->best && goal->draw_count > 0 && goal->best->trial.draws.count >= goal->draw_count &&
        goal->steps / 2 <= steps && (!picked || goal->tries < picked->tries)) {
      picked = goal;
    }
  }
  return picked;
}

// Draws shortly before the branch are the likeliest to matter.
static size_t pick_position(Fuzzer *fuzzer, size_t count) {
  return count - 1 - below(fuzzer, count > RECENT_DRAWS && below(fuzzer, 2) ? RECENT_DRAWS : count);
}

// If an operand of the branch is a drawn value, draws the other operand in its place.
static void substitute(Fuzzer *fuzzer, const BranchGoal *goal, size_t count, size_t start) {
  uint64_t offset = below(fuzzer, 2) ? 0 : below(fuzzer, 3) - 1;
  for (size_t step = 0; step < count; step++) {
    Draw *draw = &fuzzer->trial.draws.items[(start + count - step) % count];
    uint64_t mask = (uint64_t)bits_mask(draw->type.width < 32 ? draw->type.width : 32);
    for (unsigned side = 0; side < 2; side++) {
      if (((draw->value ^ goal->operands[side]) & mask) == 0) {
        draw->value = goal->operands[!side] + offset;
        return;
      }
    }
  }
  fuzzer->trial.draws.items[start].value = goal->operands[below(fuzzer, 2)] + offset;
}

static uint64_t either_sign(Fuzzer *fuzzer, uint64_t value) {
  return below(fuzzer, 2) ? value : -value;
}

static uint64_t distance_step(Fuzzer *fuzzer, const BranchGoal *goal) {
  int64_t distance = (int64_t)(goal->operands[0] - goal->operands[1]);
  int64_t slope = below(fuzzer, 2) ? 1 : 1 + (int64_t)below(fuzzer, 8);
  return either_sign(fuzzer, (uint64_t)(distance / slope)) +
         below(fuzzer, 2) * (below(fuzzer, 3) - 1);
}

// Keeps an equality that the run has had to meet between two of its draws.
static void move_together(Fuzzer *fuzzer, size_t count, size_t position) {
  uint64_t step = 1 + below(fuzzer, LONGEST_JOINT_STEP);
  size_t other = (position + 1 + below(fuzzer, count > 1 ? count - 1 : 1)) % count;
  fuzzer->trial.draws.items[position].value += step;
  fuzzer->trial.draws.items[other].value += below(fuzzer, 4) ? step : -step;
}

static void set_whole_stream(Trial *trial, Draw model) {
  VECTOR_EACH(draw, &trial->draws) {
    if (draw->stream == model.stream) {
      draw->value = model.value;
    }
  }
}

static void repeat_draw(Trial *trial, size_t position) {
  VECTOR_PUSH(&trial->draws, (Draw){0});
  memmove(&trial->draws.items[position + 1], &trial->draws.items[position],
          (trial->draws.count - 1 - position) * sizeof(Draw));
}

static void remove_draw(Trial *trial, size_t position) {
  trial->draws.count--;
  memmove(&trial->draws.items[position], &trial->draws.items[position + 1],
          (trial->draws.count - position) * sizeof(Draw));
}

static void vary_once(Fuzzer *fuzzer, const BranchGoal *goal) {
  Trial *trial = &fuzzer->trial;
  size_t count = goal->draw_count < trial->draws.count ? goal->draw_count : trial->draws.count;
  size_t position = pick_position(fuzzer, count);
  Draw *draw = &trial->draws.items[position];
  const Stream *stream = &fuzzer->streams[draw->stream]->stream;
  Source broad = below(fuzzer, 2) ? SOURCE_MIXED : SOURCE_SURVIVOR;
  unsigned width = fuzzer->is_small ? 4 : values_drawn_type(draw->type).width;
  switch ((Variation)below(fuzzer, VARIATION_COUNT)) {
  case VARY_REDRAW:
    draw->value = values_draw(&fuzzer->values, stream, fuzzer->is_small ? SOURCE_NATURAL : broad,
                              draw->type, &fuzzer->random);
    break;
  case VARY_REDRAW_SMALL:
    draw->value = values_draw(&fuzzer->values, stream, (Source)below(fuzzer, SOURCE_BOUNDARY),
                              draw->type, &fuzzer->random);
    break;
  case VARY_NUDGE:
    draw->value += either_sign(fuzzer, 1 + below(fuzzer, 2) * below(fuzzer, 8));
    break;
  case VARY_TOGETHER:
    move_together(fuzzer, count, position);
    break;
  case VARY_LEAP:
    draw->value += either_sign(fuzzer, (uint64_t)1 << below(fuzzer, width));
    break;
  case VARY_BY_DISTANCE:
    draw->value += distance_step(fuzzer, goal);
    break;
  case VARY_SUBSTITUTE:
    substitute(fuzzer, goal, count, position);
    break;
  case VARY_COPY:
    draw->value = trial->draws.items[pick_position(fuzzer, count)].value;
    break;
  case VARY_SCALE:
    draw->value = below(fuzzer, 2) ? 2 * draw->value : (uint64_t)((int64_t)draw->value / 2);
    break;
  case VARY_WHOLE_STREAM:
    set_whole_stream(trial, *draw);
    break;
  case VARY_REMOVE:
    remove_draw(trial, position);
    break;
  case VARY_REPEAT:
    repeat_draw(trial, position);
    break;
  default:
    trial->draws.count = position + 1;
    trial->seed = random_next(&fuzzer->random);
    break;
  }
}

// Each of the trial's streams is as likely as any other, however many draws it has.
static uint32_t pick_stream(Fuzzer *fuzzer) {
  uint64_t salt = random_next(&fuzzer->random);
  uint32_t picked = fuzzer->trial.draws.items[0].stream;
  VECTOR_EACH(draw, &fuzzer->trial.draws) {
    picked = hash_mix(salt + draw->stream) < hash_mix(salt + picked) ? draw->stream : picked;
  }
  return picked;
}

// Where streams are too long to be varied draw by draw, one of them gets a new seed.
static void replan_stream(Fuzzer *fuzzer) {
  Trial *trial = &fuzzer->trial;
  uint32_t stream = pick_stream(fuzzer);
  size_t kept = 0;
  VECTOR_EACH(draw, &trial->draws) {
    if (draw->stream != stream) {
      trial->draws.items[kept++] = *draw;
    }
  }
  trial->draws.count = kept;
  uint32_t slot = 0;
  while (slot < trial->plan_count && trial->plans[slot].stream != stream) {
    slot++;
  }
  slot = slot < TRIAL_MOST_PLANS ? slot : (uint32_t)below(fuzzer, TRIAL_MOST_PLANS);
  trial->plan_count += slot == trial->plan_count;
  trial->plans[slot] = (StreamSeed){stream, below(fuzzer, 4) ? random_next(&fuzzer->random)
                                                             : below(fuzzer, VALUES_FIXED_SEEDS)};
}

void fuzzer_vary(Fuzzer *fuzzer, uint64_t steps) {
  BranchGoal *goal = pick_goal(fuzzer, steps);
  if (!goal) {
    fuzzer_invent(fuzzer);
    return;
  }
  goal->tries++;
  trial_assign(&fuzzer->trial, &goal->best->trial);
  if (below(fuzzer, 8) < (goal->has_long_stream ? 5 : 1)) {
    replan_stream(fuzzer);
    return;
  }
  if (!goal->has_long_stream && below(fuzzer, 2)) {
    fuzzer->trial.draws.count = goal->draw_count;
    fuzzer->trial.seed = random_next(&fuzzer->random);
  }
  do {
    vary_once(fuzzer, goal);
  } while (fuzzer->trial.draws.count > 0 && below(fuzzer, 5) < 2);
}
