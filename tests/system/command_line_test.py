"""What users are promised: options, exit codes, verdict lines, dumps and output files."""

import json
import os
import re

from product import CTRBMC, DECLARATIONS, EXAMPLES, ROOT, ProductTest, specification

SAFE, UNSAFE = EXAMPLES / "triangle.c", EXAMPLES / "average.c"
COUNTER = f"""{DECLARATIONS}int main(void) {{
  int n = 0;
  while (n < 5) n++;
  if (n != 5) reach_error();
}}
"""
# Options may be added to this list, but never taken from it.
PROMISED = """--32 --64 --function -I -D -U --malloc-may-fail --no-malloc-may-fail --property
--error-function --overflow-check --signed-overflow-check --undefined-shift-check
--memory-leak-check --no-assertions --no-bounds-check --no-pointer-check --no-div-by-zero-check
--no-standard-checks --bounds-check --pointer-check --div-by-zero-check --all-properties
--incremental --k-induction --unwind --unwindset --max-k --k-step --no-contract --solver --disable
--only-technique --timeout --memlimit --jobs --json --full-trace --no-trace --stats --harness
--sarif --witness --yaml-witness --graphml-witness --validate-witness --show-properties
--show-loops --dump-tokens --dump-ast --dump-goto --dump-cfg --dump-intervals --dump-csp
--dump-contract --dump-instrumented --dump-ssa --dump-smt --plot-boxes --check-invariants
--validate-passes --help --version --generate""".split()
DUMPS = [name for name in PROMISED if name.startswith("--dump-")]


class VerdictTest(ProductTest):
    def test_last_lines_and_exit_codes(self):
        for code, word, arguments in [
            (0, "SUCCESSFUL", [SAFE]),
            (10, "FAILED", [UNSAFE]),
            (5, "UNKNOWN", ["--unwind", "2", EXAMPLES / "lock.c"]),
        ]:
            result = self.ctrbmc(code, *arguments)
            self.assertEqual(result.stdout.splitlines()[-1], f"VERIFICATION {word}")
            self.assertEqual(result.stderr, "")
            self.assertEqual(self.json(code, *arguments)["verdict"], word.lower())

    def test_errors_have_no_verdict_line_but_valid_json(self):
        for code, kind, arguments in [(1, "usage", ["--unwnid", SAFE]), (2, "input", ["none.c"])]:
            result = self.ctrbmc(code, *arguments)
            self.assertEqual((result.stdout, len(result.stderr.splitlines())), ("", 1))
            answer = json.loads(self.ctrbmc(code, *arguments, "--json").stdout)
            self.assertEqual((answer["verdict"], answer["k"]), ("unknown", 0))
            self.assertEqual(answer["error"]["kind"], kind)

    def test_bounds_count_as_in_cbmc_and_name_the_loop(self):
        name = self.write("a.c", COUNTER)
        self.ctrbmc(0, "--unwind", "6", "--no-contract", name)
        output = self.ctrbmc(5, "--unwind", "5", "--no-contract", name).stdout
        self.assertRegex(output, r"(?s)up to k = 5.*a\.c:4:3: loop main\.0 .*What to try")
        self.assertEqual(self.ctrbmc(0, "--show-loops", name).stdout, "a.c:4:3: loop main.0\n")
        self.ctrbmc(0, "--unwind", "1", "--unwindset", "main.0:6", "--no-contract", name)
        self.ctrbmc(1, "--unwindset", "main.1:6", name)

    def test_checks_can_be_switched(self):
        for body, options, opposite in [
            ("int a[2]; a[2] = 0;", [], ["--no-standard-checks"]),
            ("int z = 0; return 1 / z;", [], ["--no-div-by-zero-check"]),
            ("reach_error();", ["--no-standard-checks"], ["--no-assertions"]),
            ("int n = 2147483647; n++;", ["--overflow-check"], []),
            ("int n = 40; return 1u << n;", ["--overflow-check"], ["--signed-overflow-check"]),
            ("malloc(1);", ["--memory-leak-check"], []),
            ("*(char *)malloc(1) = 0;", [], ["--no-malloc-may-fail"]),
            ("abort();", ["--error-function", "abort"], []),
        ]:
            start = DECLARATIONS + "void *malloc(unsigned long); void abort(void);"
            name = self.write("a.c", f"{start} int main(void) {{ {body} }}")
            with self.subTest(body):
                self.ctrbmc(10, *options, name)
                self.ctrbmc(0, *opposite, name)

    def test_property_files_check_only_their_property(self):
        start = DECLARATIONS + "void *malloc(unsigned long); void free(void *);"
        properties = {
            "unreach-call": ["G ! call(reach_error())"],
            "no-overflow": ["G ! overflow"],
            "valid-memsafety": ["G valid-free", "G valid-deref", "G valid-memtrack"],
        }
        for body, broken, name in [
            ("reach_error();", "unreach-call", "unreach-call"),
            ("int n = 2147483647; n++;", "no-overflow", "no-overflow"),
            ("char *p = malloc(1); p[1] = 0; free(p);", "valid-memsafety", "valid-deref"),
            ("char *p = malloc(1); free(p); free(p);", "valid-memsafety", "valid-free"),
            ("malloc(1);", "valid-memsafety", "valid-memtrack"),
        ]:
            source = self.write("a.c", f"{start} int main(void) {{ {body} }}")
            for title, formulas in properties.items():
                with self.subTest(body=body, property=title):
                    path = self.write("p.prp", specification(*formulas))
                    result = self.ctrbmc(10 if title == broken else 0, "--property", path, source)
                    self.assertEqual(f"[{name}]" in result.stdout, title == broken)

    def test_a_property_file_is_not_mixed_or_guessed_at(self):
        self.ctrbmc(1, "--property", EXAMPLES / "unreach-call.prp", "--overflow-check", SAFE)
        answer = self.json(5, "--property", self.write("p.prp", specification("F end")), SAFE)
        self.assertEqual(answer["reason"]["kind"], "unsupported-property")

    def test_spellings_of_other_tools(self):
        options = "--incremental-bmc --goto-contractor --interval-analysis --unlimited-k-steps"
        self.ctrbmc(0, *options.split(), "--max-k-step", "100", "--trace", "--LP64", SAFE)

    def test_several_jobs_agree_with_one(self):
        self.ctrbmc(0, "--jobs", "4", SAFE)
        self.ctrbmc(10, "--jobs", "4", UNSAFE)


class OutputTest(ProductTest):
    def test_dumps_print_and_exit_or_write_and_go_on(self):
        name = self.write("a.c", COUNTER)
        self.ctrbmc(0, *(f"{dump}={dump[2:]}" for dump in DUMPS), name)
        for dump in DUMPS:
            with self.subTest(dump):
                printed = self.ctrbmc(0, dump, name).stdout
                self.assertNotIn("VERIFICATION", printed)
                self.assertTrue(printed)
                self.assertEqual(printed, self.read(dump[2:]))

    def test_the_dumped_program_has_the_same_verdict(self):
        self.ctrbmc(10, "--dump-goto=a.goto", UNSAFE)
        self.ctrbmc(10, "a.goto")

    def test_unwritable_outputs_are_refused_before_the_work(self):
        for option in ["--witness=no/w.yml", "--harness=no/h.c", "--sarif=.", "--dump-goto=no/a"]:
            result = self.ctrbmc(2, option, UNSAFE)
            self.assertRegex(result.stderr, r"\A.*cannot write this file: .*\n\Z")
        self.assertEqual(os.listdir(self.folder), [])

    def test_an_input_is_never_overwritten(self):
        name = self.write("a.c", UNSAFE.read_text())
        self.ctrbmc(1, "--harness", "./a.c", name)
        self.assertEqual(self.read(name), UNSAFE.read_text())

    def test_bad_input_leaves_old_outputs_alone(self):
        self.write("tokens", "old")
        self.ctrbmc(2, "--dump-tokens=tokens", self.write("a.c", "int main(void) { return 1 + ; }"))
        self.assertEqual(self.read("tokens"), "old")
        self.assertEqual(sorted(os.listdir(self.folder)), ["a.c", "tokens"])


class DocumentTest(ProductTest):
    def test_every_document_has_every_option(self):
        documents = [self.ctrbmc(0, "--help").stdout]
        for kind in ["man", "markdown", "bash", "zsh"]:
            documents.append(self.ctrbmc(0, "--generate", kind).stdout.replace("\\-", "-"))
        for document in documents:
            self.assertEqual(set(PROMISED) - set(re.findall(r"--?[\w-]+", document)), set())

    def test_the_page_of_options_is_current(self):
        page = (ROOT / "docs" / "options.md").read_text()
        self.assertEqual(self.ctrbmc(0, "--generate", "markdown").stdout, page)

    def test_bash_completes_options_and_values(self):
        script = 'source <("$0" --generate bash); _ctrbmc ctrbmc "$1" "$2"; echo "${COMPREPLY[@]}"'
        for word, before, expected in [
            ("--unwinds", "x", "--unwindset"),
            ("c", "--solver", "cadical"),
        ]:
            result = self.run_command("bash", "-c", script, CTRBMC, word, before)
            self.assertEqual(result.stdout, expected + "\n")
