// What --dump-intervals, --dump-csp, --dump-contract, --dump-instrumented and --plot-boxes write.
// Each function takes the working program.
#pragma once

#include "prove/technique.h"

void dump_contraction_intervals(FILE *stream, const SearchOptions *options, const Program *program);
void dump_contraction_csp(FILE *stream, const SearchOptions *options, const Program *program);
void dump_contraction_text(FILE *stream, const SearchOptions *options, const Program *program);
void dump_contraction_json(FILE *stream, const SearchOptions *options, const Program *program);
void dump_contraction_plot(FILE *stream, const SearchOptions *options, const Program *program);
void dump_contraction_instrumented(FILE *stream, const SearchOptions *options,
                                   const Program *program);
