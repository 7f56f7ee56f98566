// The exit codes, which follow CBMC's.
#pragma once

typedef enum ExitCode {
  EXIT_CODE_SUCCESSFUL = 0,
  EXIT_CODE_USAGE = 1,
  EXIT_CODE_BAD_INPUT = 2,
  EXIT_CODE_UNKNOWN = 5,
  EXIT_CODE_INTERNAL_ERROR = 6,
  EXIT_CODE_FAILED = 10,
} ExitCode;
