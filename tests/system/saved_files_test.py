"""Programs, properties, tasks and witnesses, as people save them and as they get them wrong."""

import codecs

from product import EXAMPLES, ProductTest

SAVED_FORMS = {
    "byte-order mark": lambda text: codecs.BOM_UTF8 + text.encode(),
    "CRLF": lambda text: text.replace("\n", "\r\n").encode(),
    "CR": lambda text: text.replace("\n", "\r").encode(),
    "no final newline": lambda text: text.rstrip().encode(),
    "UTF-16": lambda text: text.encode("utf-16"),
    "UTF-16, big-endian": lambda text: codecs.BOM_UTF16_BE + text.encode("utf-16-be"),
    "Latin-1": lambda text: text.encode("latin-1"),
}
NAMES = ["lock.c", "lock.yml", "unreach-call.prp"]


class SavedFileTest(ProductTest):
    def setUp(self):
        super().setUp()
        self.texts = {name: (EXAMPLES / name).read_text() for name in NAMES}
        self.texts["lock.c"] = self.texts["lock.c"].replace("An SV-COMP task", "Une tâche\f")
        self.texts["lock.yml"] = "# Une tâche\n" + self.texts["lock.yml"].replace(": C", ": C # é")
        for name, text in self.texts.items():
            self.write(f"my [tasks]/{name}", text)
        self.task = "my [tasks]/lock.yml"

    def test_every_form_gives_the_same_answer(self):
        expected = self.json(10, "--incremental", "--witness", "w.yml", self.task)["violation"]
        self.assertEqual((expected["location"]["line"], expected["sv_comp"]), (18, "unreach-call"))
        witness = self.read("w.yml")
        for title, save in SAVED_FORMS.items():
            with self.subTest(title):
                for name, text in self.texts.items():
                    self.write(f"my [tasks]/{name}", save(text))
                self.assertEqual(self.json(10, self.task)["violation"], expected)
                self.ctrbmc(10, "--validate-witness", self.write("w.yml", save(witness)), self.task)

    def test_a_task_brings_its_data_model_and_may_use_patterns(self):
        self.write(
            "t/a.c", "void reach_error(); int main() { if (sizeof(long) == 4) reach_error(); }"
        )
        for model, code in [("ILP32", 10), ("LP64", 0)]:
            text = f"format_version: 2.0\ninput_files: ['*.c']\noptions: {{data_model: {model}}}\n"
            self.ctrbmc(code, self.write("t/a.yml", text))

    def test_a_task_with_several_properties_says_which_it_checks(self):
        self.write("my [tasks]/end.prp", "CHECK( init(main()), LTL(F end) )\n")
        text = self.texts["lock.yml"].replace("  - ", "  - property_file: end.prp\n  - ")
        self.assertIn("unreach-call.prp", self.ctrbmc(10, self.write(self.task, text)).stderr)

    def test_bad_files_get_one_message_that_names_them(self):
        for name in NAMES:
            path = f"my [tasks]/{name}"
            for content in [b"", b"\x7fELF\x02\x01\x00\x00" * 9, b"{[ ?\n", None]:
                with self.subTest(name=name, content=content):
                    if content is None:
                        (self.folder / path).unlink()
                    else:
                        self.write(path, content)
                    result = self.ctrbmc(2, self.task)
                    self.assertEqual((result.stdout, result.stderr.count(": error: ")), ("", 1))
                    self.assertIn(name, result.stderr)
            self.write(path, self.texts[name])

    def test_malformed_tasks_are_refused_with_a_place(self):
        for text in [
            "- just\n- a list\n",
            "input_files: lock.c\noptions: {language: Java}\n",
            "input_files: lock.c\noptions: {data_model: LP128}\n",
            "input_files: lock.c\nproperties: [{expected_verdict: true}]\n",
            "format_version: '9.0'\ninput_files: lock.c\n",
            "input_files: &a [*a]\n",
            "input_files: " + "[" * 100000,
        ]:
            result = self.ctrbmc(2, self.write(self.task, text))
            self.assertRegex(result.stderr, r"lock.yml:\d+:\d+: error: ")
