"""The BenchExec tool-info module for ctrbmc."""

import re
from pathlib import Path
from typing import Any

from benchexec import result
from benchexec.tools import template

DATA_MODELS = {"ILP32": "--32", "LP64": "--64"}
VIOLATION = re.compile(r": violated: .* \[([a-z-]+)\]$")
FALSE_RESULTS = {
    "unreach-call": result.RESULT_FALSE_REACH,
    "no-overflow": result.RESULT_FALSE_OVERFLOW,
    "valid-deref": result.RESULT_FALSE_DEREF,
    "valid-free": result.RESULT_FALSE_FREE,
    "valid-memtrack": result.RESULT_FALSE_MEMTRACK,
    "valid-memcleanup": result.RESULT_FALSE_MEMCLEANUP,
}
ERRORS = {1: "usage", 2: "input", 6: "internal"}
VALUES = {
    "technique": re.compile(r" by the technique '(.+)'"),
    "k": re.compile(r"(?: at| up to) k = (\d+)\.$"),
}


class Tool(template.BaseTool2):
    """ctrbmc, a bounded model checker for C with interval contractors."""

    REQUIRED_PATHS = ["bin", "lib"]

    def name(self) -> str:
        return "ctrbmc"

    def executable(self, tool_locator: Any) -> Any:
        try:
            return tool_locator.find_executable("ctrbmc", subdir="bin")
        except template.ToolNotFoundException:
            return tool_locator.find_executable("ctrbmc")

    def program_files(self, executable: str) -> Any:
        return self._program_files_from_executable(executable, self.REQUIRED_PATHS, parent_dir=True)

    def version(self, executable: str) -> Any:
        return self._version_from_tool(executable, line_prefix="ctrbmc")

    def cmdline(self, executable: str, options: list[str], task: Any, rlimits: Any) -> list[str]:
        settings = task.options or {}
        if settings.get("language", "C") != "C":
            raise template.UnsupportedFeatureException("ctrbmc verifies only C")
        command = [executable, *options]
        model = settings.get("data_model")
        if model and model not in DATA_MODELS:
            raise template.UnsupportedFeatureException(f"unknown data model {model}")
        if model and not set(DATA_MODELS.values()) & set(options):
            command.append(DATA_MODELS[model])
        if task.property_file:
            command += ["--property", task.property_file]
        files = list(task.input_files)
        if "witness_input_file" in settings:
            name = Path(settings["witness_input_file"]).name
            witnesses = [file for file in files if Path(file).name == name]
            files = [file for file in files if file not in witnesses]
            if not any(option.startswith("--validate-witness") for option in options):
                if len(witnesses) != 1:
                    raise template.UnsupportedFeatureException(f"no single input file is {name}")
                command += ["--validate-witness", witnesses[0]]
        return [*command, *files]

    def determine_result(self, run: Any) -> Any:
        lines = [line.rstrip() for line in run.output]
        if "VERIFICATION SUCCESSFUL" in lines or "Witness rejected." in lines:
            return result.RESULT_TRUE_PROP
        if "VERIFICATION FAILED" in lines:
            names = [match[1] for match in map(VIOLATION.search, lines) if match]
            return FALSE_RESULTS.get(names[0] if names else "", result.RESULT_FALSE_PROP)
        if "VERIFICATION UNKNOWN" in lines:
            return result.RESULT_UNKNOWN
        if run.exit_code.value in ERRORS:
            return f"{result.RESULT_ERROR} ({ERRORS[run.exit_code.value]})"
        return result.RESULT_ERROR

    def get_value_from_output(self, output: Any, identifier: str) -> str | None:
        pattern = VALUES.get(identifier)
        matches = [pattern.search(line.rstrip()) for line in output] if pattern else []
        return next((match[1] for match in matches if match), None)
