// Looks names up in the library.
#include "frontend/library/library.h"

#include "support/vector.h"

#include <string.h>

// Functions that the system's headers declare are known by that. These lists are for programs that
// declare such functions themselves.
static const char *const PREFIXES[] = {
    "__builtin_", "__atomic_", "__sync_", "__ctrbmc_", "__CPROVER_", "__ESBMC_", "__VERIFIER_",
    "__isoc",     "__ctype_",  "__libc_", "_IO_",      "pthread_",   "thrd_",    "mtx_",
    "cnd_",       "tss_",      "sem_",    "posix_",    "wcs",        "wmem",     "isw",
};

static const char *const FUNCTIONS[] = {
    // Control, signals and processes
    " longjmp _longjmp siglongjmp __longjmp_chk getcontext setcontext makecontext swapcontext"
    " call_once quick_exit at_quick_exit on_exit signal raise kill sigaction sigprocmask"
    " sigemptyset sigfillset sigaddset sigdelset sigismember alarm pause fork vfork clone wait"
    " waitpid system popen pclose execl execlp execle execv execvp execve syscall dlopen dlsym"
    " err errx verr verrx warn warnx error_at_line ",
    // Input and output
    " wscanf fwscanf swscanf wprintf fwprintf vwprintf vfwprintf asprintf vasprintf dprintf"
    " vdprintf fopen freopen fdopen fmemopen fclose getline getdelim fseek fseeko ftell ftello"
    " rewind fgetpos fsetpos ferror clearerr fileno setbuf setvbuf tmpfile tmpnam mkstemp remove"
    " rename fgetwc fgetws fputwc fputws getwc getwchar putwc putwchar getc_unlocked"
    " getchar_unlocked putc_unlocked putchar_unlocked fputs_unlocked ferror_unlocked ",
    // Files, sockets and the system
    " open open64 openat creat close read write pread pwrite readv writev lseek lseek64 dup dup2"
    " pipe fcntl ioctl stat fstat lstat access unlink mkdir rmdir chdir getcwd readlink realpath"
    " opendir readdir closedir isatty mmap munmap mprotect brk sbrk select poll socket bind listen"
    " accept connect send sendto recv recvfrom setsockopt getsockopt getaddrinfo gethostname"
    " inet_addr inet_aton inet_ntoa inet_ntop inet_pton getopt getopt_long getpid getppid getuid"
    " geteuid getgid getegid getpwnam getpwuid getpagesize sysconf uname getrlimit setrlimit"
    " setenv unsetenv putenv setlocale localeconv regcomp regexec fnmatch glob ",
    // Time
    " mktime asctime ctime gmtime localtime asctime_r ctime_r gmtime_r localtime_r strftime"
    " strptime gettimeofday clock_gettime nanosleep timespec_get ",
    // Memory, strings and numbers
    " memalign valloc malloc_usable_size strtod strtof strtold atof strerror_r strsignal strxfrm"
    " strverscmp strcasestr memmem strlcpy strlcat basename dirname mblen mbtowc wctomb mbstowcs"
    " mbrlen mbrtowc wcrtomb mbsrtowcs btowc wctob towlower towupper qsort_r rand_r drand48"
    " lrand48 mrand48 srand48 getrandom feclearexcept fetestexcept feraiseexcept fegetenv fesetenv"
    " feholdexcept feupdateenv fegetexceptflag fesetexceptflag ",
};

// Each also comes with the suffixes `f` and `l`.
static const char MATHEMATICS[] =
    " acos asin atan atan2 cos sin tan sincos acosh asinh atanh cosh sinh tanh exp exp2 exp10 expm1"
    " log log10 log1p log2 logb ilogb cbrt hypot pow erf erfc lgamma tgamma remainder remquo drem"
    " nextafter nexttoward scalbln frexp ldexp scalbn fmod modf fdim cabs carg conj cproj csqrt"
    " cexp clog cpow csin ccos ctan ";

static bool lists(const char *list, const char *name, size_t length) {
  const char *end = list + strlen(list);
  for (const char *found = list;
       length > 0 && (found = memmem(found, (size_t)(end - found), name, length)); found++) {
    if (found[-1] == ' ' && found[length] == ' ') {
      return true;
    }
  }
  return false;
}

const LibraryFile *library_find(const char *name) {
  for (size_t i = 0; i < LIBRARY_FILE_COUNT; i++) {
    if (lists(LIBRARY_FILES[i].names, name, strlen(name))) {
      return &LIBRARY_FILES[i];
    }
  }
  return NULL;
}

bool library_knows(const char *name) {
  size_t length = strlen(name);
  for (size_t i = 0; i < ARRAY_LENGTH(PREFIXES); i++) {
    if (strncmp(name, PREFIXES[i], strlen(PREFIXES[i])) == 0) {
      return true;
    }
  }
  for (size_t i = 0; i < ARRAY_LENGTH(FUNCTIONS); i++) {
    if (lists(FUNCTIONS[i], name, length)) {
      return true;
    }
  }
  return lists(MATHEMATICS, name, length) ||
         (strchr("fl", name[length - 1]) && lists(MATHEMATICS, name, length - 1));
}
