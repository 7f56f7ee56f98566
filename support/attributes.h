// Names for compiler attributes.
#pragma once

// For a result that says whether the work was done. Dropping it does not compile.
#define MUST_USE __attribute__((warn_unused_result))
