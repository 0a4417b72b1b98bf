"""The group of commands, and how it ends."""

import io
import sys
import traceback
from collections.abc import Sequence

import click

import pgr_rs as pgr

from ._key_nodes import key_nodes
from ._networks import embed, generate
from ._plot import plot
from ._printing import note
from ._recruit import recruit
from ._reproduce import reproduce
from ._route import route
from ._simulate import simulate
from ._sweep import sweep

#: The exit status after a bug, which sysexits.h calls EX_SOFTWARE. Mistakes give 1 or 2.
_FAULT = 70


@click.group(
    commands=[recruit, key_nodes, simulate, sweep, generate, embed, route, plot, reproduce],
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
@click.version_option(pgr.__version__, prog_name="pgr")
def app() -> None:
    """Participatory greedy routing: nodes pass messages on at a cost, share a reward on
    delivery, and imitate richer neighbours.

    \b
    Examples:
      pgr recruit links.txt              what reward, and which nodes to recruit
      pgr sweep links.txt                the critical mass for each reward and placement
      pgr simulate --b 25 --c0 0.3       one run on the paper's synthetic network
      pgr reproduce --quick -o paper     the paper's figures, at a small size
    """


def run(arguments: Sequence[str] | None) -> int:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # any name prints in any locale
    try:
        # On Windows click would take links[1].txt for a pattern, and read links1.txt.
        return app.main(arguments, "pgr", standalone_mode=False, windows_expand_args=False) or 0
    except click.Abort:
        raise KeyboardInterrupt from None
    except click.exceptions.NoArgsIsHelpError as error:
        error.show()
        return error.exit_code
    except click.ClickException as error:
        message = error.format_message()
        if isinstance(error, click.UsageError) and error.ctx is not None:
            message = f"{message.removesuffix('.')} (see '{error.ctx.command_path} --help')"
        note(f"error: {message}")
        return error.exit_code
    except (KeyboardInterrupt, SystemExit):
        raise
    except BaseException:  # a panic of the engine is no Exception
        traceback.print_exc()
        note(
            f"this is a fault of pgr-rs {pgr.__version__}, not a mistake of yours; please report "
            "it with the command and the lines above"
        )
        return _FAULT
