"""Witnesses are written in both formats, and ours and others' are validated."""

import json
import re
import sys
from xml.etree import ElementTree

from product import CTRBMC, DECLARATIONS, EXAMPLES, ROOT, ProductTest, specification

sys.path.append(str(ROOT / "scripts"))
import graphml_rules  # noqa: E402

DATA = ROOT / "tests" / "system" / "data"
BOTH = ["--witness", "w.yml", "--witness", "w.graphml"]
BRANCHES = f"""{DECLARATIONS}struct pair {{ int first, second; }};
void note(void) {{}}
int main(void) {{
  int cells[2] = {{0, 0}};
  struct pair pair = {{0, 0}};
  int n = __VERIFIER_nondet_int();
  cells[1] = pair.second = n;
  if (n > 10)
    note();
  if (n % 2 == 1 && pair.second < 100)
    reach_error();
}}
"""


def waypoint(kind, line, value=None, action="follow"):
    body = {"type": kind, "action": action, "location": {"file_name": "other/a.c", "line": line}}
    return {"waypoint": body | ({} if value is None else {"constraint": {"value": value}})}


def witness(*segments):
    content = [{"segment": segment} for segment in segments]
    entry = {"entry_type": "violation_sequence", "metadata": {"format_version": "2.0"}}
    return json.dumps([entry | {"content": content}])


class WritingTest(ProductTest):
    def assert_graphml_is_sound(self, program):
        self.assertEqual(graphml_rules.find_faults(self.folder / "w.graphml", program), [])

    def claims(self, source):
        self.ctrbmc(
            0, "--only-technique", "induction", *BOTH, self.write("a.c", DECLARATIONS + source)
        )
        self.assert_graphml_is_sound(self.folder / "a.c")
        return " ".join(re.findall(r"value: '(.*)'", self.read("w.yml")))

    def test_calls_that_run_many_times_each_keep_their_own_place_and_values(self):
        source = f"""{DECLARATIONS}int main(void) {{
  for (int i = 0; i < 4; i++) {{
    if (__VERIFIER_nondet_int() != i) return 0;
    if (__VERIFIER_nondet_int() != -100 * i) return 0;
  }}
  reach_error();
}}
"""
        self.ctrbmc(10, "--witness", "w.yml", self.write("it's.c", source))
        expected = "".join(
            "  - segment:\n    - waypoint:\n        type: function_return\n        action: follow\n"
            f"        location: {{file_name: 'it''s.c', line: {line}, column: 31}}\n"
            f"        constraint: {{format: acsl_expression, value: '\\result == {value}'}}\n"
            for i in range(4)
            for line, value in [(4, i), (5, -100 * i)]
        )
        self.assertIn(f"  content:\n{expected}  - segment:\n", self.read("w.yml"))

    def test_a_violation_has_every_input_in_order_under_every_strategy(self):
        for strategy in [[], ["--incremental"], ["--k-induction"], ["--unwind", "4"]]:
            self.ctrbmc(10, *strategy, *BOTH, EXAMPLES / "lock.yml")
            text = self.read("w.yml")
            self.assertEqual(re.findall(r"result == (\d+)", text), ["2", "5", "8"])
            places = re.findall(r"line: (\d+), column: (\d+)", text)
            self.assertEqual(places, [("12", "39")] * 3 + [("18", "5")])
            self.assertEqual(
                re.findall(r"result == (\d+)", self.read("w.graphml")), ["2", "5", "8"]
            )
            self.assert_graphml_is_sound(EXAMPLES / "lock.c")

    def test_lines_are_physical(self):
        source = f'{DECLARATIONS}# 70 "elsewhere.c"\nint main(void) {{ reach_error(); }}\n'
        self.ctrbmc(10, *BOTH, self.write("a.i", source))
        self.assertIn("{file_name: 'a.i', line: 3, column: 18}", self.read("w.yml"))

    def test_columns_count_characters_but_those_of_json_bytes(self):
        source = DECLARATIONS + "int main(void) {\n/* é€\U0001f600 */\treach_error(); }\n"
        for content, in_bytes in [(source.encode(), 17), (source.encode("latin-1", "replace"), 11)]:
            answer = self.json(10, "--witness", "w.yml", self.write("a.c", content))
            self.assertEqual(answer["violation"]["location"]["column"], in_bytes)
            self.assertIn("line: 3, column: 11}", self.read("w.yml"))

    def test_graphml_is_well_formed_whatever_a_name_holds(self):
        name = "a\ufffe\uffff\x01\udced\udca0\udc80\ufffd.c"
        self.ctrbmc(10, *BOTH, self.write(name, (EXAMPLES / "lock.c").read_text()))
        graph = ElementTree.parse(self.folder / "w.graphml")
        self.assertEqual(graph.findtext(".//{*}data[@key='programfile']"), "a???í\xa0\x80\ufffd.c")
        self.ctrbmc(10, "--validate-witness", "w.yml", name)

    def test_a_leak_has_only_graphml(self):
        name = self.write("a.c", "void *malloc(unsigned long);\nint main(void) { malloc(1); }\n")
        path = self.write(
            "p.prp", specification("G valid-free", "G valid-deref", "G valid-memtrack")
        )
        self.assertIn("only GraphML", self.ctrbmc(10, "--property", path, *BOTH, name).stderr)
        self.assertFalse((self.folder / "w.yml").exists())
        self.assertEqual(self.read("w.graphml").count("CHECK("), 3)
        self.assert_graphml_is_sound(self.folder / name)

    def test_a_proof_has_its_invariant(self):
        claims = self.claims("""int main(void) {
          unsigned x = 0, y = 0;
          while (__VERIFIER_nondet_int()) { x += 3; y += 3; }
          if (x != y) reach_error();
        }""")
        self.assertTrue(re.search(r"\bx\b", claims) and re.search(r"\by\b", claims), claims)
        self.assertIn("loop_invariant", self.read("w.yml"))

    def test_a_hidden_variable_is_not_spoken_of(self):
        claims = self.claims("""int main(void) {
          unsigned x = 0, *outer = &x;
          { unsigned x = 1; while (__VERIFIER_nondet_int()) *outer += 2; }
          if (x % 2) reach_error();
        }""")
        self.assertNotRegex(claims, r"\bx\b")

    def test_the_condition_sees_the_counter_but_not_the_body(self):
        claims = self.claims("""int main(void) {
          unsigned n = __VERIFIER_nondet_int(), k = 0;
          for (unsigned i = 0;
               i < n; i++) {
            static unsigned c;
            if (c % 2 || k != 3 * i) reach_error();
            c += 2, k += 3;
          }
        }""")
        self.assertRegex(claims, r"\bi\b")
        self.assertNotRegex(claims, r"\bc\b")

    def test_a_cut_is_no_invariant(self):
        self.ctrbmc(0, "--incremental", *BOTH, EXAMPLES / "triangle.c")
        self.assertNotRegex(self.read("w.yml"), r"x <=? 100[01]\b")


class ValidationTest(ProductTest):
    def validate(self, text, source=BRANCHES):
        arguments = ["--validate-witness", self.write("w.yml", text), self.write("a.c", source)]
        result = self.run_command(CTRBMC, "--json", *arguments)
        answer = json.loads(result.stdout)
        self.assertEqual(result.returncode, 10 if answer["witness"] == "confirmed" else 5)
        return answer["witness"]

    def test_our_own_is_confirmed_and_a_changed_one_rejected(self):
        source = (EXAMPLES / "lock.c").read_text()
        self.ctrbmc(10, "--witness", "w.yml", self.write("a.c", source))
        text = self.read("w.yml")
        self.assertEqual(self.validate(text, source), "confirmed")
        self.assertEqual(self.validate(text.replace("== 5", "== 6"), source), "rejected")
        self.assertEqual(self.validate(text.replace("line: 18", "line: 14"), source), "rejected")

    def test_columns_in_characters_and_stored_ones_in_bytes_are_both_followed(self):
        source = (DATA / "accents.c").read_text()
        self.ctrbmc(10, "--witness", "w.yml", self.write("a.c", source))
        ours = self.read("w.yml")
        stored = (DATA / "accents_in_bytes.yml").read_text()
        self.assertEqual(re.findall(r"line: 6, column: (\d+)", ours), ["47", "65"])
        self.assertEqual(re.findall(r"line: 6, column: (\d+)", stored), ["65", "83"])
        others = re.sub(r" *description: .*\n", "", ours).replace("name: ctrbmc", "name: other")
        for text in [ours, stored, others]:
            self.assertEqual(self.validate(text, source), "confirmed")
            self.assertEqual(self.validate(text.replace("== 3", "== 5"), source), "rejected")

    def test_a_validation_task_brings_its_witness(self):
        self.write("t/a.c", BRANCHES)
        target = [waypoint("target", 12)]
        for name, value in [("t/w/good.yml", 3), ("bad.yml", 4)]:
            constraint = f"\\result == {value}"
            self.write(name, witness([waypoint("function_return", 7, constraint)], target))
        for files, name in [("[w/good.yml, a.c]", "good.yml"), ("a.c", "w/good.yml")]:
            text = f"input_files: {files}\noptions: {{witness_input_file: {name}}}\n"
            task = self.write("t/task.yml", text)
            self.assertEqual(self.json(10, task)["witness"], "confirmed")
            self.assertEqual(
                self.json(5, "--validate-witness", "bad.yml", task)["witness"], "rejected"
            )
            self.assertIn("is an input", self.ctrbmc(1, "--witness", "t/w/good.yml", task).stderr)
        self.write("t/w/good.yml", "- entry_type: invariant_set\n")
        result = self.ctrbmc(10, task)
        self.assertIn("verified without this one", result.stderr)
        self.assertNotIn("Witness", result.stdout)
        self.write(task, "input_files: w/good.yml\noptions: {witness_input_file: good.yml}\n")
        self.assertRegex(self.ctrbmc(2, task).stderr, r"task.yml:2:\d+: error: ")

    def test_a_long_run_that_needs_uninitialised_memory_is_confirmed(self):
        source = """int __VERIFIER_nondet_int(void); void reach_error(void);
int main(void) {
  int cells[5000], sum = 0;
  for (int i = 0; i < 5000; i++) sum += __VERIFIER_nondet_int() == 3 && cells[i] < 0;
  if (sum == 5000) reach_error();
}
"""
        inputs = [[waypoint("function_return", 4, "\\result == 3")]] * 5000
        text = witness(*inputs, [waypoint("target", 5)])
        arguments = ["--validate-witness", self.write("w.yml", text), self.write("a.c", source)]
        answer = self.json(10, "--only-technique", "bounded", "--max-k", "1", *arguments)
        self.assertEqual(answer["technique"], "witness")

    def test_every_kind_of_waypoint_constrains_the_search(self):
        target = [waypoint("target", 12)]
        for kind, line, allows, forbids in [
            ("function_return", 7, "\\result > 50", "\\result >= 100"),
            ("assumption", 9, "n == 13;", "n == 14;"),
            ("assumption", 9, "cells[1] - 1 == 2", "cells[0] != 0"),
            ("assumption", 11, "pair.second == 7", "pair.second == 8"),
        ]:
            with self.subTest(allows):
                self.assertEqual(
                    self.validate(witness([waypoint(kind, line, allows)], target)), "confirmed"
                )
                self.assertEqual(
                    self.validate(witness([waypoint(kind, line, forbids)], target)), "rejected"
                )
        small = [waypoint("function_return", 7, "\\result == 3")]
        for segment, expected in [
            ([waypoint("branching", 9, "false")], "confirmed"),
            ([waypoint("branching", 9, "true")], "rejected"),
            ([waypoint("function_enter", 10)], "rejected"),
            (
                [waypoint("function_enter", 10, action="avoid"), waypoint("branching", 11, "true")],
                "confirmed",
            ),
            (
                [waypoint("branching", 9, "false", "avoid"), waypoint("branching", 11, "true")],
                "rejected",
            ),
        ]:
            with self.subTest(segment):
                self.assertEqual(self.validate(witness(small, segment, target)), expected)

    def test_branches_with_calls_and_switches_are_followed(self):
        source = f"""{DECLARATIONS}int main(void) {{
          int n = 0;
          while (n < 5 && __VERIFIER_nondet_int()) n++;
          switch (n) {{ case 0: return 0; case 1: case 2: break; }}
          if (n != 2) reach_error();
        }}"""
        for turns, case, expected in [
            (1, "1", "confirmed"),
            (1, "default", "rejected"),
            (2, "2", "rejected"),
            (3, "default", "confirmed"),
        ]:
            loop = [[waypoint("branching", 4, value)] for value in ["true"] * turns + ["false"]]
            text = witness(*loop, [waypoint("branching", 5, case)], [waypoint("target", 6)])
            self.assertEqual(self.validate(text, source), expected)

    def test_what_cannot_be_followed_is_left_undecided(self):
        for first in [waypoint("assumption", 9, "missing == 1"), waypoint("branching", 3, "true")]:
            self.assertEqual(self.validate(witness([first], [waypoint("target", 12)])), "undecided")

    def test_malformed_witnesses_are_bad_input(self):
        target = waypoint("target", 12)
        for text in [
            "[]",
            witness(),
            witness([waypoint("assumption", 9, "1")]),
            witness([target], [target]),
            witness([waypoint("assumption", 9, "1"), target]),
            witness([waypoint("assumption", 9)], [target]),
            witness([waypoint("jump", 9)], [target]),
            witness([waypoint("target", 0)]),
        ]:
            arguments = [
                "--validate-witness",
                self.write("w.yml", text),
                self.write("a.c", BRANCHES),
            ]
            self.assertRegex(self.ctrbmc(2, *arguments).stderr, r"w.yml:1:\d+: error: ")
