// The three standard streams. Nothing that is modelled opens another.

// As large as glibc's FILE, which its macros look into.
typedef long Stream[40];

static Stream input;
static Stream output;
static Stream errors;

void *stdin = input;
void *stdout = output;
void *stderr = errors;

_Bool __ctrbmc_is_stdin(void *stream) {
  return stream == input;
}

void __ctrbmc_check_stream(void *stream) {
  if (stream != input && stream != output && stream != errors) {
    __ctrbmc_check_access(__ctrbmc_readable(stream, sizeof(int)),
                          "use of a null or invalid stream");
    __ctrbmc_rely(0, "something other than an open stream is used as one");
  }
}

// To fflush, null means all streams.
void __ctrbmc_check_flushed(void *stream) {
  if (stream) {
    __ctrbmc_check_stream(stream);
  }
}
