"""The lazy function, as a maker of columns."""

from __future__ import annotations

from typing import TYPE_CHECKING

from reflexfit._errors import InvalidInputError

if TYPE_CHECKING:
    from pyspark.sql import Column


def column_named(name: str) -> Column:
    from pyspark.sql import functions

    return functions.col("`" + name.replace("`", "``") + "`")


class FitFunction:
    """Fits the curve in each row, when the query runs. Get one from `ReflexFit.register`."""

    def __init__(self, over_struct: str, arguments: list[str]) -> None:
        self._over_struct = over_struct
        self.arguments = tuple(arguments)
        """What its arguments stand for, in order."""

    def __call__(self, *columns: Column | str) -> Column:
        """The result for these columns; with none, for those that have the arguments' names."""
        from pyspark.sql import functions

        given = list(columns or map(column_named, self.arguments))
        if len(given) != len(self.arguments):
            raise InvalidInputError(
                f"The function takes {', '.join(self.arguments)}, but was given {len(given)} "
                "columns. For others, register it with arguments=[...]."
            )
        return functions.call_udf(self._over_struct, functions.struct(*given)).alias("fit")

    def __repr__(self) -> str:
        return f"<FitFunction({', '.join(self.arguments)})>"
