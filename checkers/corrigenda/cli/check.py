"""Give each claim its verdict: proved, checked up to a bound, refuted, or error."""

import argparse
from collections.abc import Sequence
from dataclasses import replace

from corrigenda.cli import specs
from corrigenda.cli.output import UNREADABLE, add_output_option, emit, guard_sources, warn
from corrigenda.language import InputError
from corrigenda.report.json_report import json_report
from corrigenda.report.text import text_report
from corrigenda.runner.options import options_from
from corrigenda.runner.results import Run


def configure(parser: argparse.ArgumentParser) -> None:
    specs.add_spec_arguments(parser)
    parser.add_argument(
        "--format", choices=("text", "json", "html", "patch", "github"), default="text"
    )
    add_output_option(parser)
    specs.add_run_options(parser)


def run(arguments: argparse.Namespace) -> int:
    guard_sources(arguments.output)
    options = replace(options_from(arguments), outlines=arguments.format == "html")
    if arguments.format == "patch":
        options = replace(options, prove=False)
    loaded, unread = specs.load(arguments.paths, options.source)
    if not loaded:
        return UNREADABLE
    finished = specs.judge(loaded, options)
    is_text = arguments.format == "text"
    for spec in loaded:
        if not spec.claims and not is_text:
            warn(f"{spec.path}: has no claims, so nothing is certified")
    emit(_report(finished, unread, arguments.format), arguments.output, coloured=is_text)
    return specs.exit_status(finished, unread)


def _report(finished: Run, unread: Sequence[InputError], form: str) -> str | bytes:
    if form == "json":
        return json_report(finished, unread)
    if form == "html":
        from corrigenda.report.html import check_page

        return check_page(finished).encode()
    if form == "github":
        from corrigenda.report.github import check_annotations

        return check_annotations(finished)
    if form == "patch":
        from corrigenda.report.fixes import fixes_of
        from corrigenda.report.patch import make_patch

        fixes, disputed = fixes_of(finished)
        for cell in disputed:
            warn(f"{cell}: is left alone, since the claims disagree about its value")
        return make_patch(fixes)
    return text_report(finished)
