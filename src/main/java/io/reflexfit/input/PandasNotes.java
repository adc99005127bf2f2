package io.reflexfit.input;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import io.reflexfit.storage.Mapper;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * What pandas notes in a Parquet file that the schema does not say.
 *
 * @param index the columns that hold the levels of the frame's index
 * @param range the index, if it only counts the rows, and so has no column
 * @param times the columns of timestamps
 * @param ticksASecond for each column of elapsed times, which are stored as bare integers
 */
record PandasNotes(
    List<String> index,
    @Nullable Range range,
    Set<String> times,
    Map<String, Double> ticksASecond) {
  private static final PandasNotes NONE = new PandasNotes(List.of(), null, Set.of(), Map.of());
  private static final Pattern UNNAMED = Pattern.compile("__index_level_\\d+__");
  private static final Pattern ELAPSED = Pattern.compile("(?:timedelta64|duration)\\[(.?s)].*");
  private static final Map<String, Double> TICKS =
      Map.of("s", 1.0, "ms", 1e3, "us", 1e6, "ns", 1e9);

  record Range(long start, long step, @Nullable String name) {}

  /** From the footer's value for the key {@code pandas}, of a file with these columns and rows. */
  static PandasNotes parse(@Nullable String json, List<String> columns, long rows) {
    JsonNode notes;
    try {
      if (json == null) {
        return NONE;
      }
      notes = Mapper.JSON.readTree(json);
    } catch (JsonProcessingException e) {
      return NONE; // The data are whole without them.
    }
    List<String> index = new ArrayList<>();
    Range range = null;
    for (JsonNode level : notes.path("index_columns")) {
      long start = level.path("start").asLong();
      long step = level.path("step").asLong();
      if (level.isTextual() && columns.contains(level.asText())) {
        index.add(level.asText());
      } else if (step != 0 && -Math.floorDiv(start - level.path("stop").asLong(), step) == rows) {
        range =
            new Range(
                start,
                step,
                level
                    .path("name")
                    .textValue()); // else the note is of a frame that was split into files
      }
    }
    Set<String> times = new HashSet<>();
    Map<String, Double> ticks = new HashMap<>();
    for (JsonNode column : notes.path("columns")) {
      String name = column.path("field_name").asText();
      Matcher elapsed = ELAPSED.matcher(column.path("numpy_type").asText());
      if (elapsed.matches() && TICKS.containsKey(elapsed.group(1))) {
        ticks.put(name, TICKS.get(elapsed.group(1)));
      } else if (column.path("pandas_type").asText().startsWith("date")) {
        times.add(name);
      }
    }
    return new PandasNotes(index, range, times, ticks);
  }

  /** Whether the index has a name, which the mere numbers of filtered rows do not. */
  boolean isNamed(String level) {
    return !UNNAMED.matcher(level).matches();
  }
}
