"""A command line with subcommands, which ends every failure in one line and an exit status.

A command is a module with `add_arguments(parser)` and `run(arguments) -> Exit`.
Only the one that was asked for is imported, which keeps start-up short.
"""

import argparse
import contextlib
import gc
import importlib
import io
import os
import sys
import warnings
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import NoReturn

from farkas import __version__
from farkas.cli.terminal import Exit, complain
from farkas.model.errors import FarkasError, FarkasWarning
from farkas.model.isolation import Change, isolated, undo_later
from farkas.model.wording import printable


@dataclass(frozen=True)
class CommandLine:
    """The commands in `package`, each with its summary."""

    name: str
    package: str
    commands: Mapping[str, str]
    description: str
    epilog: str
    add_shared_arguments: Callable[[argparse.ArgumentParser], None] = lambda parser: None
    setting: Callable[[argparse.Namespace], contextlib.AbstractContextManager[object]] = (
        contextlib.nullcontext
    )
    """A context, made from the shared arguments, in which a command runs."""

    def main(self, argv: Sequence[str] | None = None) -> int:
        """Run the command line and return its exit status."""
        if isinstance(sys.stdout, io.TextIOWrapper):  # escape what its encoding lacks
            sys.stdout.reconfigure(errors="backslashreplace")
        words, speaker = list(sys.argv[1:] if argv is None else argv), self.name.split()[-1]
        try:
            status = self._run(words, speaker)
            print(end="", flush=True)
        except FarkasError as error:
            complain(f"error: {error}", speaker)
            status = Exit.BAD_INPUT
        except MemoryError:
            complain("out of memory", speaker)
            status = Exit.LIMIT
        except KeyboardInterrupt:
            complain("interrupted", speaker)
            status = Exit.INTERRUPTED
        except BrokenPipeError:
            _abandon_output()
            status = Exit.PIPE_CLOSED
        except OSError as error:
            _abandon_output()
            complain(f"error: {error}", speaker)
            status = Exit.BAD_INPUT
        return int(status)

    @isolated
    def _run(self, words: list[str], speaker: str) -> int:
        with Change(_collect_rarely), warnings.catch_warnings():
            warnings.simplefilter("always", FarkasWarning)
            warnings.showwarning = lambda text, *_, **__: complain(f"warning: {text}", speaker)
            return self._dispatch(words)

    def _dispatch(self, words: list[str]) -> int:
        try:
            name = self._main_parser().parse_args(words[:1]).command
            command = importlib.import_module(f"{self.package}.{name}")
            summary = self.commands[name]
            parser = _Parser(f"{self.name} {name}", description=summary, allow_abbrev=False)
            command.add_arguments(parser)
            self.add_shared_arguments(parser)
            # Options may stand between files; argparse's intermixed parsing loses a "--".
            parse = parser.parse_args if "--" in words else parser.parse_intermixed_args
            arguments = parse(words[1:])
        except SystemExit as stop:  # --help, --version or a wrong argument
            return Exit.BAD_INPUT if stop.code else Exit.PROVEN
        with self.setting(arguments):
            return command.run(arguments)

    def _main_parser(self) -> argparse.ArgumentParser:
        parser = _Parser(
            self.name, description=self.description, epilog=self.epilog, allow_abbrev=False
        )
        parser.add_argument("--version", action="version", version=f"farkas {__version__}")
        commands = parser.add_subparsers(dest="command", required=True, title="commands")
        for name, summary in self.commands.items():
            commands.add_parser(name, help=summary)
        return parser


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        super().error(printable(message))


def _abandon_output() -> None:
    """Python flushes standard output at exit, which would fail a second time."""
    try:
        sys.stdout.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def _collect_rarely() -> None:
    """A large LP is millions of objects without a cycle, which the collector would scan in vain."""
    before = gc.get_threshold()
    undo_later(lambda: gc.set_threshold(*before))
    gc.set_threshold(1_000_000, *before[1:])
