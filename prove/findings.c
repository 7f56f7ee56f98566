// Obstacles keep a copy of their name, since the program that it came from may be freed.
#include "prove/findings.h"

#include <stdio.h>

void obstacle_set(Obstacle *obstacle, const char *name, Location location) {
  *obstacle = (Obstacle){.exists = true, .location = location};
  snprintf(obstacle->name, sizeof obstacle->name, "%s", name);
}
