// The intervals of a program, for people.
#pragma once

#include "analysis/intervals/intervals.h"

#include <stdio.h>

// Prints the bounds at each loop head, check and recursive function.
void intervals_write(FILE *stream, const Intervals *intervals);
