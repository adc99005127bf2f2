"""Delta and Iceberg, with their own libraries, whose jars REFLEXFIT_LAKES names."""

import os

import pytest

from reflexfit import InvalidInputError, ReflexFit
from reflexfit._bridge import java_class, java_texts
from reflexfit._settings import as_text

pytestmark = pytest.mark.skipif(not os.environ.get("REFLEXFIT_LAKES"), reason="needs their jars")


def taus(fits):
    return {int(row.id): round(row.tau, 4) for row in fits.collect()}


def command(spark, *words):
    printed = spark._jvm.java.io.StringWriter()
    out = spark._jvm.java.io.PrintWriter(printed)
    status = java_class("cli.Main", spark).run(out, out, java_texts([*map(str, words)], spark))
    return status, printed.toString()


@pytest.mark.parametrize(("kind", "place"), [("delta", "default"), ("iceberg", "lake.lab")])
def test_only_current_rows_are_fitted_and_the_results_go_to_a_table(
    spark, decay, curves, tmp_path, kind, place
):
    name = f"{place}.points"
    curves(1, 4).selectExpr("*", "1 as day").write.format(kind).partitionBy("day").saveAsTable(name)
    spark.sql(f"delete from {name} where id = 2")
    described = spark.sql(f"describe extended {name}").where("col_name = 'Location'")
    root = described.first().data_type
    (tmp_path / "decay.conf").write_text(as_text(decay))
    fit = ["fit", "--config", tmp_path / "decay.conf", "--table", name]
    fit += ["--output-table", f"{place}.fits"]

    assert taus(ReflexFit(decay).fit_files(spark, root).fits) == {1: 1, 3: 3}
    partition = f"{root}/day=1" if kind == "delta" else f"{root}/data/day=1"
    for part in (partition, f"{partition}/*.parquet"):
        with pytest.raises(InvalidInputError, match=f"{kind.title()} table .* deleted rows"):
            ReflexFit(decay).fit_files(spark, part)

    status, said = command(spark, *fit, "--output-table-format", kind, "--output", tmp_path / "a")
    assert status == 0, said
    spark.sql(f"delete from {name} where id = 1")
    status, said = command(spark, *fit, "--output", tmp_path / "a", "--overwrite")
    assert status == 0, said
    assert taus(spark.table(f"{place}.fits")) == {3: 3}
    provider = spark.sql(f"describe extended {place}.fits").where("col_name = 'Provider'")
    assert provider.first().data_type == kind

    status, said = command(spark, *fit, "--output", tmp_path / "b")
    assert (status, "is not this run's" in said) == (2, True)
