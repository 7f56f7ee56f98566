// A function without a body returns any value, and is named once.
// run:
// expect: FAILED
// output: 'sensor' has no body
// never: (?s)'sensor' has no body.*'sensor' has no body
// never: 'unused'
int sensor(int channel);
int unused(void);

int main(void) {
  assert(sensor(0) == sensor(0));
}
