"""Running files that were written for Python 2, or for any Python 3, with their own line numbers.

`syntax` respells what Python 3 cannot read. `scopes` and `rewrite` change the syntax tree, and
`runtime` has what the new tree calls. `dialect` tells which Python a file was for.
"""

import __future__

import ast
import warnings
from importlib.util import module_from_spec
from types import CodeType, ModuleType

from autograder.editions.berkeley.python2 import dialect, imports, runtime, scopes
from autograder.editions.berkeley.python2.division import Quotient
from autograder.editions.berkeley.python2.rewrite import Rewriter
from autograder.run.notebooks.importing import NotebookImporter
from ghostbusters.errors import InputError
from ghostbusters.submission.importer import module_name

__all__ = ["Python2Importer", "Quotient"]


class Python2Importer(NotebookImporter):
    """Loads a submission in either Python. A failed import costs only where its name is used."""

    def compile(self, file: str) -> CodeType:
        try:
            tree = dialect.parse(self.files[file], file)
        except SyntaxError as error:
            raise InputError(
                f"{file}, line {error.lineno}: neither Python 2 nor 3 can read this: {error.msg}."
            ) from error
        scopes.loosen(tree, dialect.is_python_2(file, self.files))
        if not dialect.is_python_3(file, self.files):  # Python 2's meanings are slower.
            Rewriter(divides=not dialect.has_future(tree, "division")).visit(tree)
        imports.Forgiver().visit(tree)
        unevaluated = __future__.annotations.compiler_flag
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # Such as `is 0`, which was common then.
            code: CodeType = compile(
                ast.fix_missing_locations(tree), file, "exec", unevaluated, True
            )
        return code

    def exec_module(self, module: ModuleType) -> None:
        file = str(module.__spec__ and module.__spec__.origin)
        is_old = file in self.files and dialect.is_python_2(file, self.files)
        names = runtime.PYTHON_2 if is_old else runtime.EITHER
        vars(module)["__builtins__"] = {**names, **imports.BUILTINS}
        super().exec_module(module)

    def run_apart(self, file: str) -> ModuleType:
        """Run a file as a module that nothing can import."""
        module = module_from_spec(self._spec(module_name(file), file))
        self.exec_module(module)
        return module
