// The rounding mode. x86's FE_* constants are the numbers of the IR's modes, shifted.

enum {
  MODE_SHIFT = 10,
  MODE_MASK = 3 << MODE_SHIFT,
};

int fegetround(void) {
  return __ctrbmc_get_rounding() << MODE_SHIFT;
}

int fesetround(int mode) {
  if (mode & ~MODE_MASK) {
    return 1;
  }
  __ctrbmc_set_rounding(mode >> MODE_SHIFT);
  return 0;
}
