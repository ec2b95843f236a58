"""Authors and editors. A work holds each as a line, and CSL as an object.

A line is "Family, Given", with ", Jr." after it if need be. Without a comma, or in double quotes,
it is a name that has no parts.
"""

import re
from collections.abc import Iterable

Name = dict[str, str]

_LEADING_PARTICLE = re.compile(r"((?:[a-z][\w'’.]* )+)(.*[^\W\da-z].*)")
_TRAILING_PARTICLE = re.compile(r"(.*?[^\W\da-z].*?)((?: [a-z][\w'’.]*)+)")
_LONGEST_WITH_PARTICLES = 100


def names_in(lines: str) -> list[Name]:
    return [_name(line) for line in map(str.strip, lines.splitlines()) if line.strip(', "')]


def as_lines(names: Iterable[Name]) -> str:
    return "\n".join(filter(None, map(_line, names)))


def surname(name: Name) -> str:
    return name.get("family") or name["literal"].partition(",")[0]


def _name(line: str) -> Name:
    family, given, suffix = [*map(str.strip, line.split(",", 2)), "", ""][:3]
    if line[0] == line[-1] == '"' or not (family and given):
        return {"literal": line.strip('"')}
    name = {"family": family, "given": given, "suffix": suffix}
    if len(line) < _LONGEST_WITH_PARTICLES:
        if match := _LEADING_PARTICLE.fullmatch(family):
            name |= {"non-dropping-particle": match[1].strip(), "family": match[2]}
        if match := _TRAILING_PARTICLE.fullmatch(given):
            name |= {"given": match[1], "dropping-particle": match[2].strip()}
    return {part: text for part, text in name.items() if text}


def _line(name: Name) -> str:
    def words(*parts: str) -> str:
        return " ".join(" ".join(name.get(part, "") for part in parts).split())

    family, given = words("non-dropping-particle", "family"), words("given", "dropping-particle")
    if family and given and "," not in family + given:
        return ", ".join(filter(None, [family, given, words("suffix")]))
    whole = words("literal") or words(
        "given", "dropping-particle", "non-dropping-particle", "family"
    )
    return f'"{whole}"' if "," in whole else whole
