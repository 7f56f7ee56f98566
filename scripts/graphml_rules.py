"""The rules that SV-COMP's witness linter sets for GraphML witnesses."""

import hashlib
import re
from collections.abc import Iterator
from pathlib import Path
from xml.etree import ElementTree

NAMESPACE = "{http://graphml.graphdrawing.org/xmlns}"
GRAPH_KEYS = {
    "witness-type": r"(violation|correctness)_witness",
    "sourcecodelang": r"C",
    "producer": r".+",
    "specification": r"CHECK\( init\(\w+\(\)\), LTL\(.+\) \)",
    "programfile": r"(?s).+",
    "programhash": r"[0-9a-f]{64}",
    "architecture": r"(32|64)bit",
    "creationtime": r"\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(Z|[+-]\d\d:\d\d)",
}
KEYS_OF_ONE_KIND = {
    "violation_witness": {"violation", "sink", "assumption", "assumption.resultfunction"},
    "correctness_witness": {"invariant", "invariant.scope"},
}


def data_of(element: ElementTree.Element) -> dict[str, str]:
    return {data.attrib["key"]: data.text or "" for data in element.findall(f"{NAMESPACE}data")}


def check_keys(root: ElementTree.Element, kind: str) -> Iterator[str]:
    keys = root.findall(f"{NAMESPACE}key")
    places = {key.get("id"): key.get("for") for key in keys}
    if len(places) != len(keys):
        yield "a key is declared twice"
    if any(default.text != "false" for default in root.iter(f"{NAMESPACE}default")):
        yield "a default is not false"
    foreign = set().union(*(names for other, names in KEYS_OF_ONE_KIND.items() if other != kind))
    for place in ("graph", "node", "edge"):
        for element in root.iter(NAMESPACE + place):
            for data in element.findall(f"{NAMESPACE}data"):
                key = data.get("key")
                if places.get(key) != place or key in foreign:
                    yield f"the key {key} does not belong on this {place}"
                if len(data.attrib) != 1 or len(data) or not data.text:
                    yield f"the data of {key} is not plain text"


def check_automaton(graph: ElementTree.Element, line_count: int) -> Iterator[str]:
    nodes = graph.findall(f"{NAMESPACE}node")
    names = {node.get("id") for node in nodes}
    if len(names) != len(nodes) or any(len(node.attrib) != 1 for node in nodes):
        yield "a node does not have just a unique id"
    if sum(data_of(node).get("entry") == "true" for node in nodes) != 1:
        yield "there is not exactly one entry"
    for edge in graph.findall(f"{NAMESPACE}edge"):
        ends, data = {edge.get("source"), edge.get("target")}, data_of(edge)
        if len(ends) != 2 or not ends <= names:
            yield "an edge is a self-loop, or lacks an end"
        if "\\result" in data.get("assumption", "") and "assumption.resultfunction" not in data:
            yield "\\result has no function"
        if not 1 <= int(data.get("startline", "1")) <= line_count:
            yield "a line is outside the program"


def find_faults(witness: Path, program: Path) -> list[str]:
    try:
        root = ElementTree.parse(witness).getroot()
    except ElementTree.ParseError as error:
        return [f"not XML: {error}"]
    graphs = root.findall(f"{NAMESPACE}graph")
    if len(graphs) != 1 or graphs[0].get("edgedefault") != "directed" or root.attrib:
        return ["the root does not hold just one directed graph"]
    data, source = data_of(graphs[0]), program.read_bytes()
    faults = [
        f"{key} is missing or malformed"
        for key, pattern in GRAPH_KEYS.items()
        if not re.fullmatch(pattern, data.get(key, ""))
    ]
    if data.get("programhash") != hashlib.sha256(source).hexdigest():
        faults.append("the hash is not the program's")
    faults += check_keys(root, data.get("witness-type", ""))
    faults += check_automaton(graphs[0], len(source.splitlines()))
    return faults
