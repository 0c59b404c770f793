"""Slips in the arguments that click would take for something else: `-version`, `-d -t`, a flag given twice."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

import click

_DOUBTS = "rsbdd.doubts"


def doubt(message: str) -> None:
    """Note a warning for the job to give, since only it knows of -q."""
    click.get_current_context().meta.setdefault(_DOUBTS, []).append(message)


def doubts() -> list[str]:
    context = click.get_current_context(silent=True)
    return context.meta.get(_DOUBTS, []) if context else []


def nearest(word: str, choices: Iterable[str]) -> str | None:
    from difflib import get_close_matches

    return next(iter(get_close_matches(word.lower(), list(choices), 1, 0.7)), None)


def check_arguments(context: click.Context, arguments: Sequence[str]) -> None:
    options = {
        flag: option
        for option in context.command.get_params(context)
        if isinstance(option, click.Option)
        for flag in option.opts
    }
    given: dict[click.Option, str] = {}
    for flag, value, is_attached in _values(arguments, options, context):
        option = options[flag]
        if isinstance(option.type, click.Path):
            if not is_attached and _is_flag(value, options):
                message = f"{flag} needs a file name, but {value} is a flag; write {flag} FILE {value}"
                raise click.UsageError(f"{message}, or ./{value} for a file of that name", context)
            if is_attached and len(flag) == 2 and all(f"-{letter}" in options for letter in value):
                doubt(f"{flag}{value} is read as {flag} with the file '{value}'; write {flag} FILE -{value} for flags")
        if not option.multiple and given.setdefault(option, value) != value:
            doubt(f"{flag} is given more than once, and only the last one counts")


def _is_flag(word: str, options: dict[str, click.Option]) -> bool:
    return word.partition("=")[0] in options or (word[:2] in options and word[1:].isalpha())


def _values(
    arguments: Sequence[str], options: dict[str, click.Option], context: click.Context
) -> Iterator[tuple[str, str, bool]]:
    """Each flag that takes a value, the value that click will give it, and whether the two are one word."""
    words = iter(arguments)
    for word in words:
        head, equals, tail = word.partition("=")
        if word == "--":
            return
        if word.startswith("--"):
            if head in options and not options[head].is_flag:
                yield head, tail if equals else next(words, ""), bool(equals)
        elif word.startswith("-") and f"-{head}" in options and head != "-help":
            raise click.UsageError(f"{head} is not a flag; did you mean -{head}?", context)
        elif word.startswith("-"):
            for end, letter in enumerate(word[1:], 2):
                if f"-{letter}" in options and not options[f"-{letter}"].is_flag:
                    yield f"-{letter}", word[end:] or next(words, ""), bool(word[end:])
                    break
