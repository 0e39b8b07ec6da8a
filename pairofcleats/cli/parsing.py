"""What the commands need beyond click: lazy loading, a default subcommand, and `--flag true`."""

from collections.abc import Iterator, Mapping
from importlib import import_module
from typing import TYPE_CHECKING, Any

import click

if TYPE_CHECKING:
    from click.shell_completion import CompletionItem

_TRUTH = {"true": True, "false": False}
_IN_PATHS = "pairofcleats.in_paths"


class Switch(click.Option):
    """A boolean option: `--flag`, `--no-flag`, `--flag true` or `--flag=false`."""

    def get_help_record(self, ctx: click.Context) -> tuple[str, str] | None:
        record = super().get_help_record(ctx)
        is_on = (self.help or "").endswith("Default: true.")
        return record and (f"--[no-]{self.opts[0][2:]}" if is_on else self.opts[0], record[1])


class Command(click.Command):
    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        if args == ["-h"]:  # For `search`, whose query may otherwise start with -h.
            args = ["--help"]
        return super().parse_args(ctx, list(self._plain_switches(ctx, args)))

    def _plain_switches(self, ctx: click.Context, args: list[str]) -> Iterator[str]:
        options = {name: p for p in self.params if isinstance(p, click.Option) for name in p.opts}
        words = args[::-1]
        while words and words[-1] != "--":
            word = words.pop()
            name, equals, value = word.partition("=")
            option = options.get(name)
            if not isinstance(option, Switch):
                yield word
                if option and not option.is_flag and not equals and words:
                    yield words.pop()
                continue
            if not equals:
                value = words.pop() if words and words[-1].lower() in _TRUTH else "true"
            if value.lower() not in _TRUTH and not ctx.resilient_parsing:
                raise click.UsageError(f'{name} takes true or false, not "{value}".', ctx)
            yield name if _TRUTH.get(value.lower()) else option.secondary_opts[0]
        yield from reversed(words)


class CommandWithPaths(Command):
    """Passes what follows `--` as `paths`. click itself would mix it with the other arguments."""

    allow_extra_args = True

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        at = args.index("--") if "--" in args else len(args)
        rest = super().parse_args(ctx, args[:at])
        if rest and not ctx.resilient_parsing:
            ctx.fail(f'"{rest[0]}" is one argument too many. Put paths after `--`')
        ctx.params["paths"] = args[at + 1 :]
        ctx.meta[_IN_PATHS] = at < len(args)
        return rest

    def shell_complete(self, ctx: click.Context, incomplete: str) -> list["CompletionItem"]:
        return complete_paths(ctx, None, incomplete) or super().shell_complete(ctx, incomplete)

    def collect_usage_pieces(self, ctx: click.Context) -> list[str]:
        return [*super().collect_usage_pieces(ctx), "[-- PATH...]"]


def complete_paths(
    ctx: click.Context, param: click.Parameter | None, incomplete: str
) -> list["CompletionItem"]:
    """File names, once a `CommandWithPaths` is past its `--`."""
    from click.shell_completion import CompletionItem

    return [CompletionItem(incomplete, type="file")] if ctx.meta.get(_IN_PATHS) else []


class Group(click.Group):
    """Imports a command's module only to run it.

    `lazy` maps a name to `"module:attribute"` and the line that `--help` shows for it.
    """

    def __init__(
        self,
        name: str,
        lazy: Mapping[str, tuple[str, str]],
        default: str | None = None,
        **attributes: Any,
    ) -> None:
        super().__init__(name, **attributes)
        self._lazy = lazy
        self._default = default

    def list_commands(self, ctx: click.Context) -> list[str]:
        return [*self._lazy, *self.commands]

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in self._lazy:
            return self.commands.get(cmd_name)
        module, _, attribute = self._lazy[cmd_name][0].partition(":")
        command: click.Command = getattr(import_module(f"pairofcleats.cli.{module}"), attribute)
        return command

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        first = args[0] if args else ""
        if self._default and first.startswith("-") and first not in ctx.help_option_names:
            args = [self._default, *args]
        return super().parse_args(ctx, args)

    def shell_complete(self, ctx: click.Context, incomplete: str) -> list["CompletionItem"]:
        if default := incomplete.startswith("-") and self.get_command(ctx, self._default or ""):
            return default.shell_complete(click.Context(default, ctx), incomplete)
        return super().shell_complete(ctx, incomplete)

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        rows = [(name, summary) for name, (_, summary) in self._lazy.items()]
        rows += [(name, group.get_short_help_str(80)) for name, group in self.commands.items()]
        with formatter.section("Commands"):
            formatter.write_dl(rows)


def example(*commands: str) -> str:
    """An epilog for `--help`."""
    return "\b\nExamples:\n" + "\n".join(f"  pairofcleats {command}" for command in commands)
