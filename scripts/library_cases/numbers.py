"""Cases for the functions on integers and floats."""

from random import Random

from .case import Case, block, covers, maybe_ended

NUMERALS = [*"0178afxZ+- \t", "0x", "12", "2147483648", "4294967296", "9223372036854775808"]
SPECIAL = ["0.0", "-0.0", "INFINITY", "-INFINITY", "NAN"]
ORDINARY = ["1", "-1", "2", "0.5", "-0.5", "1.5", "2.5", "-3.5", "0.1", "7", "-100.25"]
EXTREME = ["__{}_MAX__", "-__{}_MAX__", "__{}_MIN__", "__{}_DENORM_MIN__", "-__{}_DENORM_MIN__"]
MODES = ["FE_TONEAREST", "FE_UPWARD", "FE_DOWNWARD", "FE_TOWARDZERO"]


def in_all_types(names: str) -> str:
    return " ".join(name + suffix for name in names.split() for suffix in ("", "f", "l"))


def type_of(name: str) -> tuple[str, str]:
    """The float type, and the prefix of its limits."""
    suffix = "" if name in ("modf", "ceil", "creal", "isinf", "__isinf") else name[-1]
    return {"f": ("float", "FLT"), "l": ("long double", "LDBL")}.get(suffix, ("double", "DBL"))


def real(name: str, generator: Random, values: list[str] | None = None) -> str:
    kind, prefix = type_of(name)
    value = generator.choice(values or generator.choice([SPECIAL, ORDINARY, EXTREME]))
    return f"({kind}){value.format(prefix)}"


def numeral(generator: Random) -> bytes:
    return "".join(generator.choices(NUMERALS, k=generator.randint(0, 4))).encode()


@covers("strtol strtoul strtoll strtoull strtoimax strtoumax")
def parse(name: str, generator: Random) -> Case:
    base = generator.choice([0, 0, 10, 10, 16, 16, 2, 8, 36, 1, 37, -1])
    return Case(
        f"{block('a', maybe_ended(generator, numeral(generator)))}char *end = 0; "
        f"see({name}(a, &end, {base})); see(OFFSET(end, a));"
    )


@covers("atoi atol atoll")
def parse_plainly(name: str, generator: Random) -> Case:
    return Case(f"{block('a', maybe_ended(generator, numeral(generator)))}see({name}(a));")


@covers("abs labs llabs imaxabs ffs ffsl ffsll htons ntohs htonl ntohl")
def on_integer(name: str, generator: Random) -> Case:
    value = generator.choice([0, 1, -1, 96, 2**31 - 1, 1 - 2**31, generator.getrandbits(30)])
    return Case(f"see({name}({value}));")


@covers("abs labs llabs imaxabs")
def least_magnitude(name: str, _: Random) -> Case:
    least = {"abs": "INT_MIN", "labs": "LONG_MIN"}.get(name, "LLONG_MIN")
    return Case(f"see({name}({least}));", is_undefined=True)


@covers("div ldiv lldiv")
def division(name: str, generator: Random) -> Case:
    least = {"div": "INT_MIN", "ldiv": "LONG_MIN", "lldiv": "LLONG_MIN"}[name]
    left, right = generator.choice([least, "7", "-7"]), generator.choice([-2, -1, 0, 2, 9])
    return Case(f"{name}_t result = {name}({left}, {right}); see(result.quot); see(result.rem);")


@covers(in_all_types("fabs sqrt floor ceil trunc round roundeven rint nearbyint creal cimag"))
def on_real(name: str, generator: Random) -> Case:
    return Case(
        f"{type_of(name)[0]} a = {real(name, generator)}; fesetround({generator.choice(MODES)}); "
        f"a = {name}(a); see_real(a); fesetround(FE_TONEAREST);"
    )


@covers(in_all_types("lround llround lrint llrint"))
def to_integer(name: str, generator: Random) -> Case:
    return Case(f"see({name}({real(name, generator, ORDINARY)}));")


@covers(in_all_types("copysign fdim fmod remainder fma") + " nextafter nextafterf")
def on_reals(name: str, generator: Random) -> Case:
    # A remainder takes a step for each bit of the quotient.
    values = SPECIAL + ORDINARY if name.startswith(("fmod", "remainder")) else None
    count = 3 if name.startswith("fma") else 2
    arguments = ", ".join(real(name, generator, values) for _ in range(count))
    return Case(f"see_real({name}({arguments}));")


@covers(in_all_types("fmin fmax"))
def extremes(name: str, generator: Random) -> Case:
    """Adding 0 hides which of two zeros is chosen, which C leaves open."""
    return Case(f"see_real({name}({real(name, generator)}, {real(name, generator)}) + 0);")


@covers(in_all_types("ldexp scalbn"))
def scaling(name: str, generator: Random) -> Case:
    exponent = generator.choice([0, 1, -1, 127, -149, 1024, -1074, 16384, -16445, 2**31 - 1])
    return Case(f"see_real({name}({real(name, generator)}, {exponent}));")


@covers(in_all_types("frexp modf"))
def splitting(name: str, generator: Random) -> Case:
    kind = "int" if name.startswith("frexp") else type_of(name)[0]
    call = f"{name}({real(name, generator)}, part)"
    return Case(f"{block('part', [9], kind)}see_real({call}); see_real(*part);")


@covers("isnan isinf isfinite isnormal signbit finite nan")
def classification(name: str, generator: Random) -> Case:
    if name == "nan":
        return Case('see_real(nan(""));')
    return Case(f"see(!{name}({real('d', generator)}));")


@covers("isless islessequal isgreater isgreaterequal islessgreater isunordered")
def quiet_comparison(name: str, generator: Random) -> Case:
    return Case(f"see({name}({real('d', generator)}, {real('d', generator)}));")


@covers("sin sinf cos cosf tan tanf exp expf log logf pow powf")
def inexact(name: str, generator: Random) -> Case:
    count = 2 if name.startswith("pow") else 1
    values = [*SPECIAL, "1", "2", "2", "-1", "7"]
    arguments = ", ".join(real(name, generator, values) for _ in range(count))
    return Case(
        f"long double result = {name}({arguments}); see_real(result); allow(!signbit(result));",
        runs_alone=True,
    )


@covers("fegetround fesetround")
def rounding(_: str, generator: Random) -> Case:
    mode = generator.choice([*MODES, "1", "-1"])
    return Case(f"see(fesetround({mode})); see(fegetround()); fesetround(FE_TONEAREST);")
