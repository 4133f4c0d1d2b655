"""Build the zip to upload to Gradescope as an assignment's autograder."""

from autograder.cli.options import add_suite, add_timeout
from autograder.course.upload import MAX_SECONDS, build_upload
from autograder.suite import Suite
from ghostbusters import InputError
from ghostbusters.cli.shell import Parser, output_file
from ghostbusters.files import printable, write_atomically


def run(argv: list[str]) -> int:
    """Write the zip."""
    parser = Parser("autograder gradescope", __doc__)
    parser.add_argument("file", type=output_file, metavar="FILE.zip", help="the zip to write")
    add_suite(parser)
    add_timeout(parser, most=MAX_SECONDS)
    options = parser.parse_args(argv)
    if options.file.suffix.lower() != ".zip":
        raise InputError(f"{options.file}: the name must end in .zip.")
    suite = Suite.load(options.suite)
    write_atomically(options.file, build_upload(suite, options.timeout))
    points = sum(setting.points for setting in suite.settings.values())
    print(printable(f"Wrote {options.file}. Set the autograder's points to {points:g}."))
    return 0
