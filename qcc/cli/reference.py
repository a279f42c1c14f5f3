"""Prints docs/commands.md from the help text."""

from __future__ import annotations

import click

from qcc.cli.main import main


def page() -> str:
    root = click.Context(main, info_name="qcc", terminal_width=100, max_content_width=100, **main.context_settings)
    contexts = [root, *(click.Context(command, root, name) for name, command in main.commands.items())]
    sections = [f"## {context.command_path}\n\n```text\n{context.get_help()}\n```" for context in contexts]
    return "\n\n".join(["# Commands", "`make docs` generates this page from the help text.", *sections]) + "\n"


if __name__ == "__main__":
    click.echo(page(), nl=False)
