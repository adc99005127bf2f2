package io.reflexfit.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.List;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CatalogTablesTest {
  private final SparkSession session = SharedSpark.session();
  @TempDir Path work;

  @Test
  void aRunReplacesItsOwnTablesAndNoOthers() {
    session.sql("create database results location '" + work.resolve("catalog").toUri() + "'");
    String run = work.resolve("run").toString();
    ReflexFit fitter =
        ReflexFit.of(Decays.SETTINGS.with("output.curves", true))
            .withOutput(run)
            .withOverwrite(true);

    for (int end : List.of(3, 2)) {
      fitter.fit(Decays.between(0, end));
      assertThat(new CatalogTables(session, "results.`decay`", null, run).write())
          .containsExactly("results.decay", "results.decay_curves");
    }

    assertThat(Decays.numbers(session.table("results.decay"))).isEqualTo(Decays.expected(0, 2));
    assertThat(session.table("results.decay_curves").count()).isEqualTo(16);
    assertThatThrownBy(() -> new CatalogTables(session, "results.decay", null, run + "2"))
        .hasMessageContaining("is not this run's");
    assertThatThrownBy(() -> new CatalogTables(session, "a; drop table b", null, run))
        .hasMessageContaining("not a table's name");
    session.sql("drop database results cascade");
  }

  @Test
  void aCommandHasTheHiveSettingsThatSparkAdds() {
    System.setProperty("spark.hive.example", "given");
    try {
      assertThat(OwnSpark.hadoop().get("hive.example")).isEqualTo("given");
    } finally {
      System.clearProperty("spark.hive.example");
    }
  }
}
