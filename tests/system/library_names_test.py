"""What released scripts and files say about library models keeps its meaning."""

import re

from product import ProductTest

# Functions, and the loops that the first release listed for a call of any of them.
RELEASED_LOOPS = [
    (
        "atoi atol atoll strtoimax strtol strtoll strtoul strtoull strtoumax",
        "read_number.0 read_number.1",
    ),
    (
        "bcmp memcmp",
        "memcmp.0",
    ),
    (
        "fgets",
        "fgets.0",
    ),
    (
        "fprintf printf snprintf sprintf vfprintf vprintf vsnprintf vsprintf",
        "print.0 put_integer.0 put_string.0 read_conversion.0 read_conversion.1 read_count.0",
    ),
    (
        "fputs perror puts strlen",
        "__ctrbmc_strlen.0",
    ),
    (
        "fread",
        "fread.0",
    ),
    (
        "fscanf scanf vfscanf vscanf",
        "end_of_set.0 is_in_set.0 read_conversion.0 read_conversion.1 scan.0 scan_bytes.0 "
        "scan_digits.0 skip_spaces.0",
    ),
    (
        "gets",
        "gets.0",
    ),
    (
        "index strchr strchrnul",
        "strchrnul.0",
    ),
    (
        "memccpy memchr",
        "memchr.0",
    ),
    (
        "memrchr",
        "memrchr.0",
    ),
    (
        "qsort",
        "qsort.0",
    ),
    (
        "rindex strrchr",
        "__ctrbmc_strlen.0 memrchr.0",
    ),
    (
        "sscanf vsscanf",
        "__ctrbmc_strlen.0 end_of_set.0 is_in_set.0 read_conversion.0 read_conversion.1 scan.0 "
        "scan_bytes.0 scan_digits.0 skip_spaces.0",
    ),
    (
        "stpcpy",
        "stpcpy.0",
    ),
    (
        "stpncpy strncpy",
        "stpncpy.0",
    ),
    (
        "strcasecmp strncasecmp",
        "strncasecmp.0",
    ),
    (
        "strcat",
        "__ctrbmc_strlen.0 stpcpy.0",
    ),
    (
        "strcmp strcoll",
        "strcmp.0",
    ),
    (
        "strcpy",
        "strcpy.0",
    ),
    (
        "strcspn strpbrk strsep",
        "strchrnul.0 strcspn.0",
    ),
    (
        "strdup strndup strnlen",
        "strnlen.0",
    ),
    (
        "strncat",
        "__ctrbmc_strlen.0 strncat.0",
    ),
    (
        "strncmp",
        "strncmp.0",
    ),
    (
        "strspn",
        "strchrnul.0 strspn.0",
    ),
    (
        "strstr",
        "__ctrbmc_strlen.0 strncmp.0 strstr.0",
    ),
    (
        "strtok strtok_r",
        "strchrnul.0 strcspn.0 strspn.0",
    ),
    (
        "swprintf",
        "print.0 put_integer.0 put_string.0 read_conversion.0 read_conversion.1 read_count.0 "
        "swprintf.0 swprintf.1 wcslen.0",
    ),
    (
        "wcscat wcsncat",
        "wcslen.0 wcsncat.0",
    ),
    (
        "wcschr",
        "wcschr.0",
    ),
    (
        "wcscmp wcsncmp",
        "wcsncmp.0",
    ),
    (
        "wcscpy",
        "wcscpy.0",
    ),
    (
        "wcslen",
        "wcslen.0",
    ),
    (
        "wcsncpy",
        "wcsncpy.0",
    ),
    (
        "wmemset",
        "wmemset.0",
    ),
]
VOLATILE = (
    "volatile int ready; void reach_error(void); int main(void) { if (ready) reach_error(); }"
)


class LibraryNamesTest(ProductTest):
    def test_released_loop_names_remain(self):
        for functions, loops in RELEASED_LOOPS:
            for function in functions.split():
                source = (
                    f"long {function}(); int main(void) {{ return {function}(0, 0, 0, 0, 0); }}"
                )
                listed = self.json(0, "--show-loops", self.write("a.i", source))["loops"]
                self.assertLessEqual(
                    set(loops.split()), {loop["name"] for loop in listed}, function
                )

    def test_the_bound_of_strcpy_counts_the_terminator(self):
        self.write("a.c", 'int main(void) { char a[] = "abcdefg", b[8]; __builtin_strcpy(b, a); }')
        self.ctrbmc(0, "--unwind", "1", "--unwindset", "strcpy.0:8", "a.c")
        self.ctrbmc(5, "--unwind", "20", "--unwindset", "strcpy.0:7", "a.c")

    def test_options_of_the_translation_are_refused_for_a_stored_program(self):
        self.ctrbmc(0, "--dump-goto=a.goto", self.write("a.c", VOLATILE))
        for flag in ["--nondet-volatile", "--havoc-undefined-functions"]:
            self.assertIn("cannot change a .goto file", self.ctrbmc(1, flag, "a.goto").stderr)
        result = self.ctrbmc(0, "a.goto")
        self.assertIn("--nondet-volatile, when the .goto file is made", result.stdout)
        self.assertNotIn("version 1", result.stderr)

    def test_a_proof_of_version_1_warns_even_after_it_is_stored_again(self):
        self.write("a.goto", "ctrbmc-goto 1\nfunction main()\nb0:\n  return\nend\n")
        self.assertIn("may assume more", self.ctrbmc(0, "--dump-goto=b.goto", "a.goto").stderr)
        self.assertIn("may assume more", self.ctrbmc(0, "b.goto").stderr)

    def test_a_stored_program_shows_its_standard_input(self):
        source = "int main(void) { if (getchar() == 'x') reach_error(); }"
        self.ctrbmc(10, "--dump-goto=a.goto", self.write("a.c", source))
        self.assertIn('stdin = "x"', self.ctrbmc(10, "a.goto").stdout)
        text = re.sub(r'role "[\w-]+", ', "", self.read("a.goto"))
        self.write("b.goto", text.replace("ctrbmc-goto 2", "ctrbmc-goto 1"))
        self.assertIn('stdin = "x"', self.ctrbmc(10, "b.goto").stdout)
