package io.reflexfit.spark;

import io.reflexfit.Internal;
import io.reflexfit.InvalidInputException;
import io.reflexfit.input.Fingerprint;
import io.reflexfit.storage.Locations;
import io.reflexfit.table.TableLayout;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.spark.sql.DataFrameWriter;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SaveMode;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/** Copies of a run's tables in a catalog. It replaces only the tables that this run wrote there. */
@Internal
public final class CatalogTables {
  private static final String MARK = "reflexfit.run";

  private final SparkSession session;
  private final List<String> name = new ArrayList<>();
  private final @Nullable String format;
  private final String output;
  private final String mark;

  /** Refuses a name that is malformed, or that of someone else's table. */
  public CatalogTables(SparkSession session, String table, @Nullable String format, String output) {
    this.session = session;
    this.format = format;
    this.output = output;
    // As hex digits, which need no quoting in SQL.
    mark =
        Long.toHexString(
            Fingerprint.of(
                Locations.qualify(output, session.sessionState().newHadoopConf()).toString()));
    Matcher part = Pattern.compile("\\G(?:(\\w+)|`((?:[^`]|``)+)`)(\\.(?!$)|$)").matcher(table);
    int end = 0;
    for (; part.find(); end = part.end()) {
      name.add(Objects.requireNonNullElse(part.group(1), part.group(2)));
    }
    if (name.isEmpty() || end < table.length()) {
      throw new InvalidInputException("'" + table + "' is not a table's name, such as lab.fits.");
    }
    TableLayout.ALL_TABLES.forEach(this::requireOurs);
  }

  /** Returns the tables' names. */
  public List<String> write() {
    FitResult result = FitResult.open(session, output);
    List<String> tables = result.run().layout().tables();
    tables.forEach(table -> write(table, result.table(table)));
    return tables.stream().map(table -> nameOf(table).replace("`", "")).toList();
  }

  private void write(String table, Dataset<Row> rows) {
    String target = nameOf(table);
    boolean exists = requireOurs(table);
    try {
      DataFrameWriter<Row> writer =
          rows.write().mode(exists ? SaveMode.Overwrite : SaveMode.ErrorIfExists);
      Optional.ofNullable(format)
          .or(() -> exists ? provider(target) : Optional.empty())
          .ifPresent(writer::format);
      writer.option("overwriteSchema", true).saveAsTable(target);
      session.sql("ALTER TABLE %s SET TBLPROPERTIES ('%s' = '%s')".formatted(target, MARK, mark));
    } catch (Exception e) { // Scala throws AnalysisException unchecked
      throw Lakes.refusal("The run is whole, but the table " + target + " cannot be written", e);
    }
  }

  /** Returns whether the table exists. */
  private boolean requireOurs(String table) {
    String target = nameOf(table);
    if (!session.catalog().tableExists(target)) {
      return false;
    }
    if (!lookUp("SHOW TBLPROPERTIES " + target, MARK).equals(Optional.of(mark))) {
      throw new InvalidInputException(
          "The table "
              + target
              + " exists, and is not this run's. Drop it, or choose another name.");
    }
    return true;
  }

  private Optional<String> provider(String target) {
    return lookUp("DESCRIBE EXTENDED " + target, "Provider");
  }

  /** The last, because a column of that name would come first. */
  private Optional<String> lookUp(String query, String key) {
    return session.sql(query).collectAsList().stream()
        .filter(row -> key.equals(row.getString(0)))
        .map(row -> row.getString(1))
        .reduce((earlier, later) -> later);
  }

  private String nameOf(String table) {
    return "`"
        + String.join("`.`", name)
        + (table.equals(TableLayout.FITS) ? "" : "_" + table)
        + "`";
  }
}
