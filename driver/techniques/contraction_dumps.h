// What --dump-intervals, --dump-csp, --dump-contract, --dump-instrumented and --plot-boxes write.
// Each function takes the working program.
#pragma once

#include "driver/techniques/technique.h"

void contraction_write_intervals(FILE *stream, const SearchOptions *options,
                                 const Program *program);
void contraction_write_csp(FILE *stream, const SearchOptions *options, const Program *program);
void contraction_write_text(FILE *stream, const SearchOptions *options, const Program *program);
void contraction_write_json(FILE *stream, const SearchOptions *options, const Program *program);
void contraction_write_plot(FILE *stream, const SearchOptions *options, const Program *program);
void contraction_write_instrumented(FILE *stream, const SearchOptions *options,
                                    const Program *program);
