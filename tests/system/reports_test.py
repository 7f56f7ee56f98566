"""Traces, statuses, JSON and SARIF."""

import json
import os
import urllib.parse
from xml.etree import ElementTree

from product import DECLARATIONS, EXAMPLES, ProductTest

CHECKED = f"""{DECLARATIONS}void check(int holds) {{ if (!holds) reach_error(); }}
int main(void) {{
  int unused = __VERIFIER_nondet_int();
  int n = __VERIFIER_nondet_int();
  int twice = n > 0 && n < 100 ? 2 * n : 0;
  check(twice != 14);
}}
"""
LONG = f"""{DECLARATIONS}int main(void) {{
  int sum = 0;
  for (int i = 0; i < 1000; i++) sum += i;
  if (sum == 499500) reach_error();
}}
"""


class TraceTest(ProductTest):
    def test_is_in_source_terms_with_inputs_first(self):
        output = self.ctrbmc(10, self.write("a.c", CHECKED)).stdout
        self.assertRegex(
            output,
            r"\AInputs:\n  a.c:4  unused = -?\d+\n  a.c:5  n = 7\n\n"
            r"Trace:\n  a.c:6  twice = 14\n  a.c:7  call check\(holds = 0\)\n\n"
            r"a.c:2:\d+: violated: .*\n.*\n +\| +\^\n +where holds = 0\n"
            r"a.c:7:3: called from main\n.*\n.*\n +where twice = 14\n",
        )

    def test_shows_uninitialised_values(self):
        name = self.write(
            "a.c", DECLARATIONS + "int main(void) { int n; if (n == 9) reach_error(); }"
        )
        self.assertIn("n = 9 (uninitialised)", self.ctrbmc(10, name).stdout)

    def test_arguments_and_library_values_are_inputs(self):
        source = (
            DECLARATIONS + "int rand(); void f(int n) { if (n == 3 && rand() == 4) reach_error(); }"
        )
        output = self.ctrbmc(10, "--function", "f", self.write("a.c", source)).stdout
        self.assertIn("Inputs:\n  a.c:2  n = 3\n  a.c:2  rand() = 4\n", output)

    def test_hidden_choices_are_no_inputs(self):
        for condition in [
            "(1u << (n | 32)) == 7",
            "(int)(n * 0.0 + 1e30) == 7",
            "(union { double real; long bits; }){n * 0.0 / 0.0}.bits < 0",
            "(union { double real; long bits; }){n * 0.0 / 0.0}.bits > 0",
            "(unsigned long)&n % 4096 == 8",
        ]:
            with self.subTest(condition):
                source = f"""{DECLARATIONS}int main(void) {{
                  int n = __VERIFIER_nondet_int();
                  if (n == 3 && {condition}) reach_error();
                }}"""
                outputs = ["--witness", "w.yml", "--harness", "h.c", self.write("a.c", source)]
                inputs = self.json(10, *outputs)["trace"]["inputs"]
                self.assertEqual([(item["name"], item["value"]) for item in inputs], [("n", "3")])
                self.assertEqual(self.read("w.yml").count("function_return"), 1)
                self.assertNotIn("uninitialised", self.ctrbmc(10, *outputs).stderr)
                self.ctrbmc(10, "--validate-witness", "w.yml", "a.c")

    def test_a_long_one_loses_its_middle_unless_asked_for(self):
        name = self.write("a.c", LONG)
        short = self.ctrbmc(10, name).stdout
        self.assertLess(len(short.splitlines()), 60)
        self.assertRegex(short, r"(?s)sum = 0\n.*more; --full-trace.*sum = 499500\n")
        self.assertEqual(self.ctrbmc(10, "--full-trace", name).stdout.count("  sum = "), 1001)
        self.assertNotIn("Trace:", self.ctrbmc(10, "--no-trace", name).stdout)

    def test_a_fault_in_the_library_is_shown_at_the_call(self):
        source = '#include <string.h>\nint main(void) {\n  char a[2];\n  strcpy(a, "abc");\n}\n'
        self.assertRegex(
            self.ctrbmc(10, self.write("a.c", source)).stdout, r"a.c:4:\d+: violated: .* in strcpy"
        )


class LibraryPlaceTest(ProductTest):
    COPIES = """#include <string.h>
int main(int count, char **arguments) {
  char small[2], large[8];
  strcpy(large, "abc");
  strcpy(small, "abc");
  return arguments[0] == 0;
}
"""

    def test_each_call_has_its_own_properties(self):
        answer = self.json(10, "--all-properties", self.write("a.c", self.COPIES))
        writes = [
            (item["location"]["line"], item["function"], item["status"])
            for item in answer["properties"]
            if "write to memory in strcpy" in item["description"]
        ]
        self.assertEqual(writes, [(4, "main", "proved"), (5, "main", "violated")])
        self.assertEqual(self.json(10, "--no-trace", "a.c")["violation"], answer["violation"])

    def test_the_faulty_one_of_many_calls_is_found(self):
        source = self.COPIES.replace('  strcpy(large, "abc");\n', '  strcpy(large, "abc");\n' * 200)
        source = source.replace("  return", '  strcpy(large, "abc");\n  return')
        violation = self.json(10, "--no-trace", "--witness", "w.yml", self.write("a.c", source))[
            "violation"
        ]
        self.assertEqual(violation["location"]["line"], 204)
        listed = self.json(0, "--show-properties", "a.c")["properties"][violation["id"] - 1]
        self.assertEqual(listed["location"], violation["location"])
        confirmed = self.json(10, "--validate-witness", "w.yml", "a.c")["violation"]
        self.assertEqual(confirmed["location"], violation["location"])

    def test_no_output_names_a_place_in_a_model(self):
        self.write("a.c", self.COPIES)
        files = ["s.sarif", "w.yml", "w.graphml"]
        outputs = ["--sarif", files[0], "--witness", files[1], "--witness", files[2]]
        for code, arguments in [
            (10, ["--no-trace", *outputs]),
            (10, ["--all-properties", "--full-trace", *outputs]),
            (0, ["--show-properties", "--show-loops"]),
            (5, ["--unwind", "1"]),
        ]:
            for form in [[], ["--json"]]:
                result = self.ctrbmc(code, *form, *arguments, "a.c")
                everything = result.stdout + result.stderr + "".join(map(self.read, files))
                self.assertNotIn("<library>", everything)
        self.ctrbmc(10, "--validate-witness", "w.yml", "a.c")

    def test_the_reason_for_unknown_is_at_the_right_call(self):
        source = f"""#include <string.h>\n{DECLARATIONS}int main(void) {{
          char empty[1] = "", text[9] = "abcdefgh", copy[9];
          strcpy(copy, empty);
          strcpy(copy, text);
          strcpy(empty, text);
          reach_error();
        }}"""
        self.write("a.c", source)
        self.assertEqual(self.json(5, "--unwind", "3", "a.c")["loop"]["location"]["line"], 6)
        reason = self.json(5, "--no-standard-checks", "--unwind", "12", "a.c")["reason"]
        self.assertEqual((reason["kind"], reason["location"]["line"]), ("invalid-access", 7))


class StatusTest(ProductTest):
    def statuses(self, code, *arguments):
        properties = self.json(code, "--all-properties", *arguments)["properties"]
        return {item["location"]["line"]: item["status"] for item in properties}

    def test_a_vacuous_proof_shows(self):
        statuses = self.statuses(0, "--no-standard-checks", EXAMPLES / "vacuous.c")
        self.assertEqual(statuses, {10: "proved", 12: "unreachable"})

    def test_each_property_has_its_own_status(self):
        source = f"""#include <assert.h>\n{DECLARATIONS}int main(void) {{
          int n = __VERIFIER_nondet_int(), i = 0, hash = 1;
          assert(n != 1);
          assert(n != 2);
          if (n == 1 || n == 2) reach_error();
          if (n == 1) assert(i == 3);
          while (i < n) hash = hash * 3 + i++ % 7;
          assert(i < 50 || hash != 12345);
        }}"""
        statuses = self.statuses(
            10, "--unwind", "3", "--no-standard-checks", self.write("a.c", source)
        )
        self.assertEqual(
            [statuses[line] for line in (5, 6, 10)], ["violated", "violated", "unknown"]
        )
        self.assertEqual([statuses[line] for line in (7, 8)], ["proved", "unreachable"])

    def test_a_proved_property_says_what_holds(self):
        source = f"""#include <stdlib.h>\n{DECLARATIONS}int main(void) {{
          int n = __VERIFIER_nondet_int() & 3, *p = malloc(sizeof *p);
          void (*release)(void *) = free;
          if (p) {{ *p = 8 / (n + 1); n = *p << n; }}
          if (n > 64) reach_error();
          release(0);
          free(p);
        }}"""
        flags = ["--overflow-check", "--memory-leak-check", self.write("a.c", source)]
        for command in ["--all-properties", "--show-properties"]:
            output = self.ctrbmc(0, command, *flags).stdout
            for claim in [
                "the write to *p is valid",
                "the read of *p is valid",
                "the divisor is not zero",
                "the result of '+' fits its type",
                "the shift distance is in range",
                "reach_error is not called",
                "the called pointer points to a function",
                "the pointer that is freed is null or allocated",
                "all allocated memory is freed",
            ]:
                self.assertIn(f": {claim} [", output)
            self.assertNotIn("invalid", output)

    def test_properties_are_listed(self):
        listing = self.ctrbmc(0, "--show-properties", EXAMPLES / "average.c").stdout
        self.assertRegex(listing, r"average.c:15:\d+: .*low <= middle.* \[assertion\]")
        document = self.json(0, "--show-properties", "--show-loops", EXAMPLES / "triangle.c")
        self.assertEqual([item["kind"] for item in document["properties"]], ["assertion"])
        self.assertEqual([item["name"] for item in document["loops"]], ["main.0"])


class MachineReadableTest(ProductTest):
    def test_json_keys_stay(self):
        answer = self.json(10, self.write("a.c", CHECKED))
        location = {
            "file": "a.c",
            "line": 5,
            "column": answer["trace"]["inputs"][1]["location"]["column"],
        }
        self.assertEqual(
            answer["trace"]["inputs"][1],
            {"kind": "input", "name": "n", "value": "7", "function": "main", "location": location}
            | {"source": "__VERIFIER_nondet_int"},
        )
        self.assertEqual(answer["trace"]["stack"][1]["values"], [{"name": "twice", "value": "14"}])
        unknown = self.json(5, "--unwind", "2", EXAMPLES / "lock.c")
        self.assertEqual((unknown["k"], unknown["reason"]["kind"]), (2, "bound"))
        for document, keys in [
            (answer, "format verdict k technique violation trace statistics"),
            (answer["violation"], "id kind description function location sv_comp"),
            (answer["trace"], "inputs steps stack reaches_violation leaked note"),
            (answer["statistics"], "seconds peak_megabytes stages technique_seconds counts"),
            (unknown, "format verdict k reason loop statistics"),
            (unknown["reason"], "kind message location advice"),
        ]:
            self.assertLessEqual(set(keys.split()), set(document))

    def test_sarif_has_the_violation_or_says_that_there_is_no_verdict(self):
        self.ctrbmc(10, "--sarif", "a.sarif", self.write("a.c", CHECKED))
        run = json.loads(self.read("a.sarif"))["runs"][0]
        (result,) = run["results"]
        self.assertEqual(
            run["tool"]["driver"]["rules"][result["ruleIndex"]]["id"], result["ruleId"]
        )
        self.assertEqual(result["locations"][0]["physicalLocation"]["region"]["startLine"], 2)
        self.assertIn("n = 7", json.dumps(result["codeFlows"]))
        self.ctrbmc(5, "--sarif", "a.sarif", "--unwind", "2", EXAMPLES / "lock.c")
        run = json.loads(self.read("a.sarif"))["runs"][0]
        self.assertEqual(
            (run["results"], run["invocations"][0]["executionSuccessful"]), ([], False)
        )

    def sarif(self, code, source, *arguments):
        self.ctrbmc(code, "--sarif", "a.sarif", *arguments, self.write("a.c", source))
        return json.loads(self.read("a.sarif"))["runs"][0]

    def test_sarif_has_what_code_scanning_requires(self):
        run = self.sarif(10, DECLARATIONS + "int main(void) {\n/* é */ reach_error(); // é \n}\n")
        for rule in run["tool"]["driver"]["rules"]:
            self.assertTrue(rule["fullDescription"]["text"] and rule["help"]["text"])
        (place,) = run["results"][0]["locations"]
        self.assertEqual(run["columnKind"], "unicodeCodePoints")
        self.assertEqual(
            place["physicalLocation"]["region"],
            {"startLine": 3, "startColumn": 9, "endLine": 3, "endColumn": 28},
        )
        self.assertEqual(place["logicalLocations"], [{"name": "main", "kind": "function"}])

    def test_sarif_fingerprints_tell_twins_apart_and_survive_moved_lines(self):
        twin = "if (__VERIFIER_nondet_int()) reach_error();\n"
        source = f"{DECLARATIONS}int main(void) {{\n{twin}{twin}}}\n"
        before, after = (
            [
                result["partialFingerprints"]["primaryLocationLineHash"]
                for result in self.sarif(10, text, "--all-properties")["results"]
            ]
            for text in [source, source.replace("if (", "\n\n  if (")]
        )
        self.assertEqual((len(set(before)), after), (2, before))

    def test_a_long_sarif_flow_loses_its_middle(self):
        source = LONG.replace("1000", "6000").replace("499500", "17997000")
        (result,) = self.sarif(10, source, "--full-trace")["results"]
        flow = result["codeFlows"][0]["threadFlows"][0]["locations"]
        texts = [item["location"]["message"]["text"] for item in flow]
        self.assertEqual((len(texts), texts[0], texts[-2]), (10000, "sum = 0", "i = 6000"))
        self.assertIn("2004 steps are left out here", texts)

    def test_awkward_names_stay_text_in_every_format(self):
        source = f"""#include <assert.h>\n{DECLARATIONS}
          int main(void) {{ assert(__VERIFIER_nondet_int() < 5 && "<é&"); }}"""
        for name in ["""it's "é" <&> $(touch x) `touch x`; %s: #.c""", os.fsdecode(b"caf\xe9.c")]:
            shown = name.replace("\udce9", "é")
            outputs = "--witness w.yml --witness w.graphml --sarif s --harness h.c".split()
            answer = self.json(10, *outputs, self.write(name, source))
            self.assertEqual(answer["violation"]["location"]["file"], shown)
            self.assertIn('"<é&"', answer["violation"]["description"])
            graph = ElementTree.parse(self.folder / "w.graphml")
            self.assertEqual(graph.findtext(".//{*}data[@key='programfile']"), shown)
            place = json.loads(self.read("s"))["runs"][0]["results"][0]["locations"][0]
            uri = place["physicalLocation"]["artifactLocation"]["uri"]
            self.assertEqual(urllib.parse.unquote_to_bytes(uri), os.fsencode(name))
            self.ctrbmc(10, "--validate-witness", "w.yml", name)
            self.assertEqual(self.run_command("gcc", "-c", "h.c").returncode, 0)
            self.assertFalse((self.folder / "x").exists())
