// Reports only proofs: a violation on an abstract heap need not be a real one.
#include "techniques/shape/technique.h"

#include "techniques/shape/shape.h"

void technique_shape(Search *search) {
  ShapeResult result = shape_prove(search->working, search->deadline);
  if (result.is_proved) {
    search_report_count(search, "shapes", result.heap_count);
    search_report_proof(search, "shape", 0, search->working, NULL);
  }
}
