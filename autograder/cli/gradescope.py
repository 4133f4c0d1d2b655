"""Build the zip to upload to Gradescope as an assignment's autograder."""

import re
from argparse import ArgumentTypeError

from autograder.cli.options import add_suite, add_timeout, load_suite
from autograder.course.gradescope.running import longest_timeout
from autograder.course.gradescope.upload import build_upload
from autograder.course.handouts.shipping import is_private
from ghostbusters import InputError
from ghostbusters.cli.shell import Parser, note, output_file
from ghostbusters.files import printable, write_atomically


def run(argv: list[str]) -> int:
    """Write the zip in one step, so that an interruption leaves no partial file, and return 0."""
    parser = Parser("autograder gradescope", __doc__)
    parser.add_argument("file", type=output_file, metavar="FILE.zip", help="the zip to write")
    add_suite(parser)
    add_timeout(parser)
    parser.add_argument(
        "--package",
        type=_requirement,
        action="extend",
        nargs="+",
        default=[],
        metavar="NAME",
        help="have pip install these for students' code, such as numpy or numpy==2.1.0",
    )
    options = parser.parse_args(argv)
    if options.file.suffix.lower() != ".zip":
        raise InputError(f"{options.file}: the name must end in .zip.")
    suite = load_suite(options)
    longest = longest_timeout(len(suite.settings))
    if options.timeout > longest:
        raise InputError(
            f"--timeout can be at most {longest}, or {len(suite.settings)} questions that hang "
            "would pass Gradescope's ten minutes."
        )
    write_atomically(options.file, build_upload(suite, options.timeout, options.package))
    print(printable(f"Wrote {options.file}. Set the autograder's points to {suite.points:g}."))
    for pack in filter(is_private, suite.outside_packs):
        note(f"note: the zip holds the reference answers of {pack.name}. Keep it from students.")
    settings = suite.settings.values()
    if any(setting.visibility == "hidden" and setting.points for setting in settings):
        note("note: students see no total until you publish. It then includes hidden questions.")
    return 0


def _requirement(text: str) -> str:
    """Return an argument that names a package, with any extras and versions, but no pip option."""
    if not re.fullmatch(r"[A-Za-z0-9][\w.-]*(\[[\w,.-]+\])?(,? ?[<>=!~]=? ?[\w.*+]+)*", text):
        raise ArgumentTypeError(f"{text!r} is not a package, such as numpy or numpy==2.1.0")
    return text
