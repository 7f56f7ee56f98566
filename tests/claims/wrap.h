// The linker sends each call of NAME from another file to __wrap_NAME, if CMakeLists.txt finds a
// line in this folder that starts with WRAP...(NAME. So ctrbmc itself needs no hook.
#pragma once

// NOLINTBEGIN(bugprone-reserved-identifier): the linker chooses these names
#define WRAP(name, ...)                                                                            \
  __typeof__(name) __real_##name, __wrap_##name;                                                   \
  __VA_ARGS__ __wrap_##name
#define REAL(name) __real_##name
// NOLINTEND(bugprone-reserved-identifier)
