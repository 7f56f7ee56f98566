// A result that we do not know exactly leads to neither a proof nor an alarm.
// run: "-DCLAIM=sin(1) > 0.8"
// expect: UNKNOWN
// output: math.h
// run: "-DCLAIM=printf(\"%f\", 1.0) == 8"
// expect: UNKNOWN
// run: "-DCLAIM=getenv(\"HOME\") == getenv(\"HOME\")"
// expect: UNKNOWN
// output: getenv
// run: "-DCLAIM=tgamma(1) == 1"
// expect: UNKNOWN
// output: tgamma
double sin(double);

int main(void) {
  assert(CLAIM);
}
