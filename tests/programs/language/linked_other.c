// The second file of linked.c.
struct Pair { int first, second; };
int table[] = {1, 2, 3};
int tentative = 5;
static int own(void) { return 2; }
struct Pair other(void) { return (struct Pair){own()}; }
