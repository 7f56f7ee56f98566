"""A run takes the same course whether or not it gets the processor to itself."""

import json
import signal
import subprocess
import time

from product import CTRBMC, DECLARATIONS, ProductTest

# Several techniques can find this, but only after many turns.
RACE = f"""{DECLARATIONS}int main(void) {{
  unsigned hash = 0;
  for (int i = 0; i < 6; i++) hash = hash * 31 + (__VERIFIER_nondet_int() & 1023);
  while (__VERIFIER_nondet_int()) hash ^= hash >> 3;
  if (hash == 123456789) reach_error();
}}
"""


def without_timings(result):
    return result | {"statistics": result["statistics"]["counts"]}


class RepeatabilityTest(ProductTest):
    def run_with_pauses(self, *arguments):
        command = [CTRBMC, "--json", *arguments]
        with subprocess.Popen(command, cwd=self.folder, stdout=subprocess.PIPE) as process:
            while process.poll() is None:
                process.send_signal(signal.SIGSTOP)
                time.sleep(0.01)
                process.send_signal(signal.SIGCONT)
                time.sleep(0.004)
            return json.load(process.stdout)

    def test_pauses_change_nothing(self):
        source = self.write("race.c", RACE)
        plain = self.json(10, source)
        self.assertGreater(len(plain["statistics"]["technique_seconds"]), 1)
        self.assertEqual(without_timings(self.run_with_pauses(source)), without_timings(plain))
