"""What the commands need beyond click: lazy loading, a default subcommand, and `--flag true`."""

from collections.abc import Callable, Iterator, Mapping
from importlib import import_module
from typing import TYPE_CHECKING, Any

import click

if TYPE_CHECKING:
    from click.shell_completion import CompletionItem

NO_PAGER = "pairofcleats.no_pager"

_TRUTH = {"true": True, "false": False}
_IN_PATHS = "pairofcleats.in_paths"
# `--help` puts these first, in this order, and the rare ones under a heading of their own.
_COMMON = ("--staged", "--patch", "--unified", "--stat", "--name-only", "--name-status")
_RARE = (
    *("--cache-dir", "--modes", "--algorithm", "--include-relations", "--detect-renames", "-z"),
    *("--max-changed-files", "--max-chunks-per-file", "--max-events"),
    *("--allow-mismatch", "--persist", "--wait-ms"),
)
_GENERAL = ("--color", "--no-pager", "--no-index", "--repo", "--help")


def kept_as(key: str, value_if_set: object = None) -> Callable[..., None]:
    """A callback for an option that concerns the output, and that no command sees itself."""

    def keep(context: click.Context, option: click.Parameter, value: object) -> None:
        if value:
            context.meta[key] = value_if_set or value

    return keep


no_pager = click.option(
    "-P",
    "--no-pager",
    is_flag=True,
    expose_value=False,
    callback=kept_as(NO_PAGER),
    help="Do not use a pager on a terminal.",
)


class Switch(click.Option):
    """A boolean option: `--flag`, `--no-flag`, `--flag true` or `--flag=false`."""

    def get_help_record(self, ctx: click.Context) -> tuple[str, str] | None:
        record = super().get_help_record(ctx)
        is_on = (self.help or "").endswith("Default: true.")
        flags = ", ".join(sorted(self.opts, key=lambda flag: flag.startswith("--")))
        return record and (f"--[no-]{self.opts[0][2:]}" if is_on else flags, record[1])


class When(click.Option):
    """`--flag=WHEN`, or `--flag` alone for `always`. It never takes a revision for its value."""

    def get_help_record(self, ctx: click.Context) -> tuple[str, str] | None:
        return f"{self.opts[0]}[=WHEN]", self.help or ""


class Command(click.Command):
    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        if args == ["-h"]:  # For `search`, whose query may otherwise start with -h.
            args = ["--help"]
        try:
            return super().parse_args(ctx, list(self._plain_switches(ctx, args)))
        except click.NoSuchOption as error:
            if error.option_name.startswith("--no"):
                raise
            # A flag that turns something off is the opposite of what was typed.
            alike = [each for each in error.possibilities or () if not each.startswith("--no-")]
            raise click.NoSuchOption(error.option_name, None, alike, ctx) from None

    def _plain_switches(self, ctx: click.Context, args: list[str]) -> Iterator[str]:
        options = {name: p for p in self.params if isinstance(p, click.Option) for name in p.opts}
        words = args[::-1]
        while words and words[-1] != "--":
            word = words.pop()
            name, equals, value = word.partition("=")
            option = options.get(name)
            if isinstance(option, When) and not equals and not ctx.resilient_parsing:
                has_value = words and words[-1] in getattr(option.type, "choices", ())
                yield f"{name}={words.pop() if has_value else 'always'}"
                continue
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
    """Passes what follows `--` as `paths`. click itself would mix it with the other arguments.

    Arguments that it has no name for are left in the context's `args`.
    """

    allow_extra_args = True

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        at = args.index("--") if "--" in args else len(args)
        rest = super().parse_args(ctx, args[:at])
        ctx.params["paths"] = args[at + 1 :]
        ctx.meta[_IN_PATHS] = at < len(args)
        return rest

    def shell_complete(self, ctx: click.Context, incomplete: str) -> list["CompletionItem"]:
        from click.shell_completion import CompletionItem

        if incomplete.startswith("-") and not has_dashes(ctx):
            return super().shell_complete(ctx, incomplete)
        return [CompletionItem(incomplete, type="file")]

    def collect_usage_pieces(self, ctx: click.Context) -> list[str]:
        return [*super().collect_usage_pieces(ctx), "[[--] PATH...]"]

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        order = (*_COMMON, None, *_GENERAL, *_RARE)
        sections: dict[str, list[tuple[int, tuple[str, str]]]] = {"Options": [], "More options": []}
        for option in self.get_params(ctx):
            if isinstance(option, click.Option) and (row := option.get_help_record(ctx)):
                flag = next((each for each in option.opts if each in order), None)
                title = "More options" if flag in _RARE else "Options"
                sections[title].append((order.index(flag), row))
        for title, rows in sections.items():
            if rows:
                with formatter.section(title):
                    formatter.write_dl([row for _, row in sorted(rows, key=lambda row: row[0])])


def has_dashes(ctx: click.Context) -> bool:
    """Whether a `CommandWithPaths` was given a `--`."""
    return bool(ctx.meta.get(_IN_PATHS))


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

    def resolve_command(
        self, ctx: click.Context, args: list[str]
    ) -> tuple[str | None, click.Command | None, list[str]]:
        name = args[0]
        if name in self.list_commands(ctx) or name.startswith("-") or ctx.resilient_parsing:
            return super().resolve_command(ctx, args)
        meant = " or ".join(f"`{ctx.command_path} {each}`" for each in self._like(ctx, name))
        hint = f" Did you mean {meant}?" if meant else ""
        raise click.UsageError(f'There is no command "{name}".{hint}', ctx)

    def _like(self, ctx: click.Context, name: str) -> list[str]:
        """Commands of that very name further down, or else those here that are spelled alike."""
        from difflib import get_close_matches

        if name == "help":
            return ["--help"]
        if below := [path for path in self._paths() if path.endswith(f" {name}")]:
            return below
        names, name = self.list_commands(ctx), name.lower()
        begun = [each for each in names if name and each.startswith(name)]
        return begun or get_close_matches(name, names, 1, 0.7)

    def _paths(self) -> Iterator[str]:
        yield from (*self._lazy, *self.commands)
        for name, group in self.commands.items():
            if isinstance(group, Group):
                yield from (f"{name} {path}" for path in group._paths())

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
