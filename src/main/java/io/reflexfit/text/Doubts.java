package io.reflexfit.text;

import io.reflexfit.Internal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Doubts as people are shown them. */
@Internal
public final class Doubts {
  private Doubts() {}

  /** Sentences that differ only in the file that they start with, each said once. */
  public static List<String> grouped(List<String> sentences) {
    Map<String, List<String>> byClause = new LinkedHashMap<>();
    for (String sentence : sentences) {
      int end = sentence.indexOf(": ");
      boolean ofFile = end > 0 && sentence.lastIndexOf('/', end) >= 0;
      byClause
          .computeIfAbsent(ofFile ? sentence.substring(end) : sentence, clause -> new ArrayList<>())
          .add(sentence);
    }
    List<String> grouped = new ArrayList<>();
    byClause.forEach(
        (clause, all) -> {
          String file = all.get(0).substring(0, all.get(0).length() - clause.length());
          if (all.size() == 1 || file.isEmpty()) {
            grouped.addAll(all);
          } else {
            grouped.add(
                String.format(Locale.ROOT, "%s and %,d more%s", file, all.size() - 1, clause));
          }
        });
    return grouped;
  }
}
