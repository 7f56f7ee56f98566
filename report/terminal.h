// What the terminal can show.
#pragma once

#include <stdbool.h>
#include <stdio.h>

#define TERMINAL_ERASE "\x1b[K"

// Whether a person watches the stream, and a line on it can be redrawn.
bool terminal_is_live(FILE *stream);
bool terminal_has_colour(FILE *stream);
