// A struct's last array may be overrun only where more was allocated for it.
// run: --validate-passes
// expect: SUCCESSFUL
// run: --32 --no-standard-checks --bounds-check
// expect: SUCCESSFUL
// run: --no-standard-checks --bounds-check -DCASE=1
// expect: FAILED
// output: \[array-bounds\]
// run: --no-standard-checks --bounds-check -DCASE=2
// expect: FAILED
// output: \[array-bounds\]
// run: --no-standard-checks --bounds-check -DCASE=3
// expect: FAILED
// output: \[array-bounds\]
// run: --no-standard-checks --bounds-check -DCASE=4
// expect: FAILED
// output: \[array-bounds\]
// run: --no-standard-checks --bounds-check -DCASE=5
// expect: FAILED
// output: \[array-bounds\]
// run: --no-standard-checks --bounds-check -DCASE=6
// expect: FAILED
// output: \[array-bounds\]
// run: --no-standard-checks --bounds-check -DCASE=7
// expect: FAILED
// output: \[array-bounds\]
// run: --no-standard-checks --bounds-check -DCASE=8
// expect: FAILED
// output: \[array-bounds\]
// run: --no-standard-checks --bounds-check -DCASE=9
// expect: FAILED
// output: \[array-bounds\]
// run: --no-standard-checks --bounds-check -DCASE=10
// expect: FAILED
// output: \[array-bounds\]
// run: --no-standard-checks --bounds-check -DCASE=11
// expect: FAILED
// output: \[array-bounds\]
#include <stdlib.h>

struct name { int length; char text[6]; };
struct user { struct name name; int is_admin; };
struct message { int length; char text[1]; };
struct padded { int length; char text[4]; };
struct flexible { int length; int items[]; };
union word { char bytes[2]; long whole; };

static void set(struct name *name, int i) { name->text[i] = 1; }
static void send(struct message *message, int i) { message->text[i] = 1; }

int main(void) {
  struct user user, *heap_user = malloc(sizeof *heap_user);
  struct name name, names[2], *long_name = malloc(sizeof *long_name + 9);
  struct message message, *short_message = malloc(sizeof(int) + 3);
  struct flexible *flexible = malloc(sizeof *flexible + 2 * sizeof(int));
  union { struct padded padded; char room[32]; } padded;
  union word word, *pointer = &word;
  int buffer[8];
  if (!heap_user || !long_name || !short_message || !flexible) return 0;
  set(&user.name, 5);
  set(long_name, 14);
  send(short_message, 2);
  send((struct message *)buffer, 27);
  padded.padded.text[27] = flexible->items[1] = 1;
#if CASE == 1
  set(&user.name, 8);
#elif CASE == 2
  set(&heap_user->name, 8);
#elif CASE == 3
  set(names, 12);
#elif CASE == 4
  set(&name, 6);
#elif CASE == 5
  set(long_name, -1);
#elif CASE == 6
  send(short_message, 3);
#elif CASE == 7
  send(&message, 1);
#elif CASE == 8
  flexible->items[2] = 1;
#elif CASE == 9
  flexible->items[-1] = 1;
#elif CASE == 10
  pointer->bytes[2] = 1;
#elif CASE == 11
  struct { struct message message; int next; } holder;
  send((struct message *)&holder, 4);
#endif
}
