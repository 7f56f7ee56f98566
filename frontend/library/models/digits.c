// Reading an integer from its digits, for strtol and scanf alike.

enum {
  ERANGE = 34,
  NO_DIGIT = 36,
};

unsigned __ctrbmc_digit_value(char character) {
  return character >= '0' && character <= '9'   ? character - '0'
         : character >= 'a' && character <= 'z' ? character - 'a' + 10
         : character >= 'A' && character <= 'Z' ? character - 'A' + 10
                                                : NO_DIGIT;
}

// Returns whether the magnitude has become too large.
_Bool __ctrbmc_add_digit(unsigned long long *magnitude, unsigned base, unsigned digit) {
  _Bool is_too_large = *magnitude > -1ULL / base;
  *magnitude = *magnitude * base + digit;
  return is_too_large || *magnitude < digit;
}

// The number, or the nearest one in the range that ends at `largest`.
unsigned long long __ctrbmc_fit(unsigned long long magnitude, _Bool is_negative, _Bool is_too_large,
                                unsigned long long largest, _Bool is_signed) {
  largest += is_signed && is_negative;
  if (is_too_large || magnitude > largest) {
    *__errno_location() = ERANGE;
    return is_signed && is_negative ? -largest : largest;
  }
  return is_negative ? -magnitude : magnitude;
}
