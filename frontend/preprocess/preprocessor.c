// Starts the preprocessor without a shell and talks to it through pipes. However we end, the kernel
// then kills its whole process group.
#include "frontend/preprocess/preprocessor.h"

#include "frontend/lex/lexer.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
  LIFELINE = 3,
  STREAM_COUNT = 4, // the child's input, output and errors, and a pipe that carries nothing
  READ_BYTES = 1 << 16,
  CHILD_CPU_SECONDS = 60,
};

static const rlim_t CHILD_MEMORY_BYTES = (rlim_t)4 << 30;

typedef VECTOR(char) Buffer;
typedef VECTOR(const char *) Command;

typedef struct Child {
  pid_t process;
  struct pollfd streams[STREAM_COUNT];
  const char *input;
  size_t input_length;
  Buffer received[STREAM_COUNT];
} Child;

// Positions are physical, so the preprocessor must not see the user's line markers.
static bool blank_line_markers(Context *context, SourceText *source) {
  bool found = false;
  Lexer lexer = lexer_start(&context->names, source->text, NULL);
  for (Token token = lexer_next(&lexer); token.kind != TOKEN_END; token = lexer_next(&lexer)) {
    if (token.kind == TOKEN_DIRECTIVE && lexer_is_line_marker(token.name->text)) {
      char *end = source->text + ((const char *)lexer.cursor - source->text);
      for (char *place = end - token.name->length; place < end; place++) {
        *place = *place == '\n' ? '\n' : ' ';
      }
      found = true;
    }
  }
  return found;
}

static char *with_line_marker(Context *context, const char *path, const char *text) {
  char *quoted = arena_allocate(&context->arena, 2 * strlen(path) + 1);
  for (char *next = quoted; *path; path++) {
    if (strchr("\"\\\n", *path)) {
      *next++ = '\\';
    }
    *next++ = *path == '\n' ? 'n' : *path;
  }
  return arena_format(&context->arena, "#line 1 \"%s\"\n%s", quoted, text);
}

static bool names_standard(const Command *command) {
  VECTOR_EACH(word, command) {
    if (strstr(*word, "-std=") || strcmp(*word, "--std") == 0 || strcmp(*word, "-ansi") == 0) {
      return true;
    }
  }
  return false;
}

static Command make_command(Context *context, const char *path, bool reads_input) {
  const char *chosen = getenv("CTRBMC_CPP") ? getenv("CTRBMC_CPP") : getenv("CPP");
  char *words = arena_string(&context->arena, chosen ? chosen : "");
  Command command = {0};
  char *rest = NULL;
  for (char *word = strtok_r(words, " ", &rest); word; word = strtok_r(NULL, " ", &rest)) {
    CONTEXT_PUSH(context, &command, word);
  }
  if (command.count == 0) {
    CONTEXT_PUSH(context, &command, "cpp");
  }
  // Left to itself, a newer compiler would give its headers in C23, where `bool` is a keyword.
  if (!names_standard(&command)) {
    CONTEXT_PUSH(context, &command, "-std=gnu17");
  }
  const FrontendOptions *options = context->options;
  CONTEXT_PUSH(context, &command, options->pointer_width == 32 ? "-m32" : "-m64");
  if (options->pointer_width == 32) {
    // Every operation rounds to its own type, so the headers must not expect x87 precision.
    CONTEXT_PUSH(context, &command, "-msse2");
    CONTEXT_PUSH(context, &command, "-mfpmath=sse");
  }
  CONTEXT_PUSH(context, &command, "-w");
  CONTEXT_PUSH(context, &command, "-xc");
  CONTEXT_PUSH(context, &command, "-D__CTRBMC__");
  for (size_t i = 0; i < options->preprocessor_argument_count; i++) {
    CONTEXT_PUSH(context, &command, options->preprocessor_arguments[i]);
  }
  if (reads_input) {
    const char *slash = strrchr(path, '/');
    CONTEXT_PUSH(context, &command, "-iquote");
    CONTEXT_PUSH(context, &command,
                 slash ? arena_substring(&context->arena, path, (size_t)(slash - path) + 1) : ".");
  }
  CONTEXT_PUSH(context, &command, reads_input ? "-" : path);
  CONTEXT_PUSH(context, &command, NULL);
  return command;
}

// The child holds the reading end. When our end closes, the signal for input goes to its group.
static void tie_to_lifeline(pid_t group, int end) {
  fcntl(end, F_SETOWN, -group);
  fcntl(end, F_SETSIG, SIGKILL);
  fcntl(end, F_SETFL, O_ASYNC);
}

// Runs in the child, and returns only if it fails. The child ties the lifeline itself while it
// still holds our end too, so there is no moment at which our death could leave it behind.
static void become_preprocessor(const Command *command, const int ends[STREAM_COUNT]) {
  setpgid(0, 0);
  tie_to_lifeline(getpid(), ends[LIFELINE]);
  // Bounds a child that computes for ever without writing.
  setrlimit(RLIMIT_CPU, &(struct rlimit){CHILD_CPU_SECONDS, CHILD_CPU_SECONDS});
  setrlimit(RLIMIT_AS, &(struct rlimit){CHILD_MEMORY_BYTES, CHILD_MEMORY_BYTES});
  for (int i = 0; i < STREAM_COUNT; i++) {
    dup2(ends[i], i);
    fcntl(i, F_SETFD, 0);
  }
  sigset_t none;
  sigemptyset(&none);
  sigprocmask(SIG_SETMASK, &none, NULL);
  execvp(command->items[0], (char *const *)command->items);
}

static int spawn(Child *child, const Command *command, const int ends[STREAM_COUNT]) {
  // After vfork() the child shares our memory until it starts the program, so it can leave its
  // error here.
  volatile int error = 0;
  pid_t process = vfork();
  if (process == 0) {
    become_preprocessor(command, ends);
    error = errno;
    _exit(EXIT_FAILURE);
  }
  if (process < 0) {
    return errno;
  }
  if (error) {
    waitpid(process, NULL, 0);
  }
  child->process = process;
  return error;
}

static void close_stream(struct pollfd *stream) {
  if (stream->fd >= 0) {
    close(stream->fd);
    stream->fd = -1;
  }
}

// Returns 0 or an errno value.
static int start(Child *child, const Command *command) {
  int ends[STREAM_COUNT];
  int error = 0;
  for (int i = 0; i < STREAM_COUNT; i++) {
    // The input is a socket, because only send() can write without the risk of SIGPIPE.
    int pair[2] = {-1, -1};
    if (i == STDIN_FILENO ? socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, pair)
                          : pipe2(pair, O_CLOEXEC)) {
      error = errno;
    }
    child->streams[i] =
        (struct pollfd){pair[i == LIFELINE], i == STDIN_FILENO ? POLLOUT : POLLIN, 0};
    ends[i] = pair[i != LIFELINE];
  }
  error = error ? error : spawn(child, command, ends);
  for (int i = 0; i < STREAM_COUNT; i++) {
    close_stream(&(struct pollfd){.fd = ends[i]});
    if (error) {
      close_stream(&child->streams[i]);
    }
  }
  return error;
}

static void send_input(Child *child) {
  struct pollfd *stream = &child->streams[STDIN_FILENO];
  ssize_t sent = send(stream->fd, child->input, child->input_length, MSG_NOSIGNAL | MSG_DONTWAIT);
  if (sent > 0) {
    child->input += sent;
    child->input_length -= (size_t)sent;
  }
  if (child->input_length == 0 || (sent < 0 && errno != EAGAIN && errno != EINTR)) {
    close_stream(stream);
  }
}

static void receive(struct pollfd *stream, Buffer *buffer) {
  VECTOR_RESERVE(buffer, buffer->count + READ_BYTES);
  ssize_t count = read(stream->fd, buffer->items + buffer->count, READ_BYTES);
  if (count > 0) {
    buffer->count += (size_t)count;
  }
  if (count == 0 || (count < 0 && errno != EINTR) || buffer->count > SOURCE_MAXIMUM_BYTES) {
    close_stream(stream);
  }
}

// Returns whether the child succeeded.
static bool communicate(Child *child) {
  while (child->streams[STDOUT_FILENO].fd >= 0 || child->streams[STDERR_FILENO].fd >= 0) {
    if (poll(child->streams, LIFELINE, -1) < 0) {
      continue;
    }
    if (child->streams[STDIN_FILENO].revents) {
      send_input(child);
    }
    for (int i = STDOUT_FILENO; i <= STDERR_FILENO; i++) {
      if (child->streams[i].revents) {
        receive(&child->streams[i], &child->received[i]);
      }
    }
  }
  close_stream(&child->streams[STDIN_FILENO]);
  VECTOR_PUSH(&child->received[STDOUT_FILENO], '\0');
  VECTOR_PUSH(&child->received[STDERR_FILENO], '\0');
  int status = -1;
  while (waitpid(child->process, &status, 0) < 0 && errno == EINTR) {
  }
  close_stream(&child->streams[LIFELINE]);
  return status == 0;
}

// Cuts ":123" off the end of `text`, and returns the number or 0.
static uint32_t cut_number(char *text) {
  char *colon = strrchr(text, ':');
  if (!colon || !colon[1] || colon[1 + strspn(colon + 1, "0123456789")]) {
    return 0;
  }
  *colon = '\0';
  return (uint32_t)strtoul(colon + 1, NULL, 10);
}

// Repeats the first "file:line:column: error: message" as our own.
static void report_failure(Context *context, const char *path, char *errors) {
  char *rest = NULL;
  for (char *line = strtok_r(errors, "\n", &rest); line; line = strtok_r(NULL, "\n", &rest)) {
    char *separator = strstr(line, ": fatal error: ");
    separator = separator ? separator : strstr(line, ": error: ");
    if (!separator) {
      continue;
    }
    const char *message = strstr(separator, "error: ") + strlen("error: ");
    *separator = '\0';
    uint32_t last = cut_number(line);
    uint32_t first = cut_number(line);
    Location location = {last ? line : path, first ? first : last, first ? last : 0};
    diagnostics_error(context->diagnostics, location, "%s", message);
    return;
  }
  diagnostics_error(context->diagnostics, (Location){.file = path}, "the preprocessor failed");
}

char *preprocessor_run(Context *context, const char *path, SourceText *source) {
  bool reads_input = blank_line_markers(context, source) || source->was_changed || path[0] == '-' ||
                     path[0] == '@' || strncmp(path, "/dev/", 5) == 0;
  Command command = make_command(context, path, reads_input);
  Child child = {.input = reads_input ? with_line_marker(context, path, source->text) : ""};
  child.input_length = strlen(child.input);
  int error = start(&child, &command);
  if (error) {
    diagnostics_error(context->diagnostics, (Location){.file = path},
                      "cannot run the preprocessor '%s': %s (install gcc, or set CPP)",
                      command.items[0], strerror(error));
    return NULL;
  }
  bool succeeded = communicate(&child);
  Buffer *output = &child.received[STDOUT_FILENO];
  if (output->count > SOURCE_MAXIMUM_BYTES) {
    diagnostics_error(context->diagnostics, (Location){.file = path},
                      "the preprocessed text is over the limit of %d MB",
                      SOURCE_MAXIMUM_BYTES >> 20);
    VECTOR_FREE(output);
  } else if (!succeeded) {
    report_failure(context, path, child.received[STDERR_FILENO].items);
    VECTOR_FREE(output);
  }
  VECTOR_FREE(&child.received[STDERR_FILENO]);
  return output->items;
}
