"""Cases for the state of the process, and for what comes from outside it."""

from random import Random

from .case import Case, block, covers, maybe_ended


@covers("getenv")
def environment(_: str, generator: Random) -> Case:
    name = maybe_ended(generator, generator.choice([b"", b"NO_SUCH_VARIABLE"]))
    return Case(f"{block('a', name)}see(!getenv(a));", runs_alone=True)


@covers("strerror")
def error_text(_: str, generator: Random) -> Case:
    number = generator.randrange(134)
    return Case(f"char *a = strerror({number}); see_bytes(a, strlen(a) + 1);", runs_alone=True)


@covers("time clock rand random")
def any_value(name: str, _: Random) -> Case:
    if name == "time":
        return Case(
            f"{block('a', [0], 'time_t')}allow(time(0)); time_t now = time(a); see(now == *a);"
        )
    return Case(f"allow({name}());")


@covers("srand srandom")
def seeding(name: str, generator: Random) -> Case:
    return Case(f"{name}({generator.randrange(99)}); allow(rand());", runs_alone=True)


@covers("difftime")
def time_difference(_: str, generator: Random) -> Case:
    later, earlier = generator.choices(["0", "5", "-7", "LONG_MAX", "LONG_MIN"], k=2)
    return Case(f"see_real(difftime({later}, {earlier}));")


@covers("sleep usleep")
def sleeping(name: str, _: Random) -> Case:
    return Case(f"see({name}(0));")


@covers("atexit")
def exit_handler(_: str, __: Random) -> Case:
    return Case("see(atexit(fill_disk));", runs_alone=True)


@covers("stdin stdout stderr")
def standard_stream(name: str, _: Random) -> Case:
    return Case(f"see(!{name}); see({name} == stdin); see({name} == stdout);")


@covers("optind opterr optopt optarg")
def option_state(name: str, _: Random) -> Case:
    return Case(f"see((uintptr_t){name});")
