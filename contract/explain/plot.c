// Draws S_out, S_in and S_boundary as SVG. An axis is linear between its ticks, and the ticks are
// the edges of the contractors' boxes, so a range of ten values stays visible beside one of 2^31.
#include "contract/explain/explanation.h"

#include <string.h>

enum {
  WIDTH = 720,
  HEIGHT = 500,
  LEFT = 170,
  RIGHT = 640,
  TOP = 56,
  BOTTOM = 380,
  LEGEND = 458,
  LEGEND_LEFT = 60,
  LEGEND_PITCH = 210,
  TITLE_LENGTH = 70,
  BISECTIONS = 7,
  MAXIMUM_TICKS = 6,
  BASE_WEIGHT = 3, // of a segment, which also gets one for each bit of its length
};

// Value v takes up the stretch from v to v + 1.
typedef struct Axis {
  Type type;
  unsigned count;
  SignedBits ticks[MAXIMUM_TICKS];
  double places[MAXIMUM_TICKS];
} Axis;

typedef struct Style {
  const char *name;
  const char *colour;
} Style;

// Colours that stay apart for colour-blind readers.
static const Style OUTSIDE = {"S_out: surely fails", "#d55e00"};
static const Style INSIDE = {"S_in: surely holds", "#56b4e9"};
static const Style BOUNDARY = {"S_boundary: undecided", "#f0e442"};

static bool is_drawable(const Box *box) {
  return box->is_inhabited && box->count == 2 && interval_has_numbers(box->sides[0]) &&
         interval_has_numbers(box->sides[1]);
}

static void add_tick(Axis *axis, SignedBits tick) {
  unsigned position = 0;
  while (position < axis->count && axis->ticks[position] < tick) {
    position++;
  }
  if (position == axis->count || axis->ticks[position] != tick) {
    memmove(&axis->ticks[position + 1], &axis->ticks[position],
            (axis->count++ - position) * sizeof(tick));
    axis->ticks[position] = tick;
  }
}

static Axis make_axis(const Csp *csp, unsigned side, double start, double end) {
  Box outer = csp_contract_outer(csp, &csp->domain);
  const Box boxes[] = {csp->domain, outer, csp_contract_inner(csp, &outer)};
  Axis axis = {.type = csp->variables[side]->type};
  for (size_t i = 0; i < ARRAY_LENGTH(boxes); i++) {
    if (is_drawable(&boxes[i])) {
      add_tick(&axis, boxes[i].sides[side].low);
      add_tick(&axis, boxes[i].sides[side].high + 1);
    }
  }
  for (unsigned i = 1; i < axis.count; i++) {
    unsigned weight = BASE_WEIGHT + bits_length((Bits)(axis.ticks[i] - axis.ticks[i - 1]));
    axis.places[i] = axis.places[i - 1] + weight;
  }
  double total = axis.places[axis.count - 1];
  for (unsigned i = 0; i < axis.count; i++) {
    axis.places[i] = start + (end - start) * axis.places[i] / total;
  }
  return axis;
}

static double place_of(const Axis *axis, SignedBits value) {
  unsigned next = 1;
  while (next + 1 < axis->count && axis->ticks[next] < value) {
    next++;
  }
  double share =
      (double)(value - axis->ticks[next - 1]) / (double)(axis->ticks[next] - axis->ticks[next - 1]);
  return axis->places[next - 1] + share * (axis->places[next] - axis->places[next - 1]);
}

// Keeps to ASCII, since the source may be in any encoding.
static void write_escaped(FILE *stream, const char *text) {
  for (size_t i = 0; text[i] && i < TITLE_LENGTH; i++) {
    if (strchr("<>&", text[i])) {
      fprintf(stream, "&#%d;", text[i]);
    } else {
      fputc(text[i] >= ' ' && text[i] <= '~' ? text[i] : '?', stream);
    }
  }
  fputs(strlen(text) > TITLE_LENGTH ? "..." : "", stream);
}

static void write_text(FILE *stream, double x, double y, const char *style, const char *text) {
  fprintf(stream, "<text x=\"%.1f\" y=\"%.1f\" %s>", x, y, style);
  write_escaped(stream, text);
  fputs("</text>\n", stream);
}

static void write_set(FILE *stream, const Axis *axes, const BoxSet *set, Style style) {
  fprintf(stream, "<g fill=\"%s\" stroke=\"#0003\" stroke-width=\"0.5\">\n", style.colour);
  VECTOR_EACH(box, set) {
    if (is_drawable(box)) {
      double left = place_of(&axes[0], box->sides[0].low);
      double top = place_of(&axes[1], box->sides[1].high + 1);
      fprintf(stream, "<rect x=\"%.1f\" y=\"%.1f\" width=\"%.1f\" height=\"%.1f\"/>\n", left, top,
              place_of(&axes[0], box->sides[0].high + 1) - left,
              place_of(&axes[1], box->sides[1].low) - top);
    }
  }
  fputs("</g>\n", stream);
}

// A tick shows the first value after it; the last shows the last value, unless that is shown.
static const char *tick_label(Arena *arena, const Axis *axis, unsigned tick) {
  if (tick + 1 < axis->count) {
    return key_format(arena, axis->type, axis->ticks[tick]);
  }
  SignedBits last = axis->ticks[tick] - 1;
  return last == axis->ticks[tick - 1] ? "" : key_format(arena, axis->type, last);
}

static void write_axes(FILE *stream, Arena *arena, const Axis *axes, const Csp *csp) {
  for (unsigned i = 0; i < axes[0].count; i++) {
    // On two rows, so that long numbers do not overlap.
    int length = i % 2 ? 20 : 6;
    fprintf(stream, "<path d=\"M%.1f %dV%d\" stroke=\"#000\"/>\n", axes[0].places[i], TOP,
            BOTTOM + length);
    write_text(stream, axes[0].places[i], BOTTOM + length + 13, "text-anchor=\"middle\"",
               tick_label(arena, &axes[0], i));
  }
  for (unsigned i = 0; i < axes[1].count; i++) {
    fprintf(stream, "<path d=\"M%d %.1fH%d\" stroke=\"#000\"/>\n", LEFT - 6, axes[1].places[i],
            RIGHT);
    write_text(stream, LEFT - 10, axes[1].places[i] + 4, "text-anchor=\"end\"",
               tick_label(arena, &axes[1], i));
  }
  write_text(stream, (LEFT + RIGHT) / 2.0, BOTTOM + 54,
             "text-anchor=\"middle\" font-weight=\"bold\"", csp->variables[0]->name);
  write_text(stream, LEFT - 10, TOP - 16, "text-anchor=\"end\" font-weight=\"bold\"",
             csp->variables[1]->name);
}

static void write_legend(FILE *stream) {
  const Style styles[] = {OUTSIDE, INSIDE, BOUNDARY};
  for (int i = 0; i < (int)ARRAY_LENGTH(styles); i++) {
    int left = LEGEND_LEFT + i * LEGEND_PITCH;
    fprintf(stream,
            "<rect x=\"%d\" y=\"%d\" width=\"14\" height=\"14\" fill=\"%s\" stroke=\"#000\"/>\n",
            left, LEGEND - 12, styles[i].colour);
    write_text(stream, left + 20, LEGEND, "", styles[i].name);
  }
  write_text(stream, WIDTH / 2.0, HEIGHT - 14, "text-anchor=\"middle\" fill=\"#555\"",
             "Each axis is linear between its ticks.");
}

static void write_check(FILE *stream, const ExplainedCheck *check) {
  Arena arena = {0};
  const Csp *csp = &check->csp;
  const Axis axes[] = {make_axis(csp, 0, LEFT, RIGHT), make_axis(csp, 1, BOTTOM, TOP)};
  Partition partition = csp_partition(csp, BISECTIONS);
  write_set(stream, axes, &partition.outside, OUTSIDE);
  write_set(stream, axes, &partition.inside, INSIDE);
  write_set(stream, axes, &partition.boundary, BOUNDARY);
  write_axes(stream, &arena, axes, csp);
  write_legend(stream);
  write_text(
      stream, (LEFT + RIGHT) / 2.0, TOP / 2.0, "text-anchor=\"middle\" font-size=\"16\"",
      arena_format(&arena, "line %u: %s", check->property->location.line, check->constraint));
  partition_free(&partition);
  arena_free(&arena);
}

void explanation_write_plot(FILE *stream, const Explanation *explanation) {
  const ExplainedCheck *chosen = NULL;
  VECTOR_EACH(check, &explanation->checks) {
    if (is_drawable(&check->csp.domain) && (!chosen || (check->may_fail && !chosen->may_fail))) {
      chosen = check;
    }
  }
  fprintf(stream,
          "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%d\" height=\"%d\" "
          "viewBox=\"0 0 %d %d\" font-family=\"sans-serif\" font-size=\"13\">\n"
          "<rect width=\"100%%\" height=\"100%%\" fill=\"#fff\"/>\n",
          WIDTH, HEIGHT, WIDTH, HEIGHT);
  if (chosen) {
    write_check(stream, chosen);
  } else {
    write_text(stream, WIDTH / 2.0, HEIGHT / 2.0, "text-anchor=\"middle\"",
               "No check is over exactly two variables, so there is nothing to draw.");
  }
  fputs("</svg>\n", stream);
}
