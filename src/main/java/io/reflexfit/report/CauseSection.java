package io.reflexfit.report;

import io.reflexfit.report.Reasons.Reason;
import io.reflexfit.search.Status;
import io.reflexfit.settings.Settings;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The page's flagged rows, by cause: how many, which, one picture, and what to do. */
final class CauseSection {
  private static final int MOST_REASONS_FOR_A_STATUS = 8;
  private static final int MOST_FLAGS = 50;

  private static final Settings WORDS = Settings.resource(CauseSection.class, "causes.conf");

  private record Cause(
      String name, long count, String meaning, String advice, List<String> ids, long key) {}

  private final Page page;
  private final Digest digest;
  private final FitFigures figures;

  CauseSection(Page page, Digest digest, FitFigures figures) {
    this.page = page;
    this.digest = digest;
    this.figures = figures;
  }

  void addStatuses() {
    List<Cause> causes = new ArrayList<>();
    digest.statusCounts().forEach((status, count) -> causes.addAll(of(status, count)));
    add(
        "Rows that are not ok",
        "By status and reason. Messages that differ only in their numbers and names count as one reason.",
        causes);
  }

  void addFlags(Map<String, Long> counts) {
    add(
        "Flags",
        "Remarks in the column fit_flags. A row can have several, and can still be ok.",
        counts.entrySet().stream()
            .sorted(Map.Entry.<String, Long>comparingByValue().reversed())
            .limit(MOST_FLAGS)
            .map(flag -> of(flag.getKey(), flag.getValue()))
            .toList());
  }

  private List<Cause> of(Status status, long count) {
    List<Cause> causes = new ArrayList<>();
    String advice = words(status.label(), "advice");
    long left = status == Status.OK ? 0 : count;
    for (Reason reason :
        digest.reasons.of(status).stream().limit(MOST_REASONS_FOR_A_STATUS).toList()) {
      long key = Causes.key(status, reason.message());
      List<String> ids =
          Stream.concat(Stream.of(reason.id()), digest.causes.ids(key).stream())
              .distinct()
              .toList();
      causes.add(new Cause(status.label(), reason.count(), reason.message(), advice, ids, key));
      left -= reason.count();
    }
    if (left > 0) {
      causes.add(new Cause(status.label(), left, "Other reasons.", advice, List.of(), -1));
    }
    return causes;
  }

  private Cause of(String flag, long count) {
    String kind = flag.split(":", 2)[0];
    long key = Causes.key(flag);
    return new Cause(
        flag, count, words(kind, "meaning"), words(kind, "advice"), digest.causes.ids(key), key);
  }

  private static String words(String cause, String kind) {
    String key = Settings.key(cause, kind);
    return WORDS.has(key) ? WORDS.text(key) : "";
  }

  private void add(String heading, String note, List<Cause> causes) {
    if (!causes.isEmpty()) {
      Map<String, List<Cause>> byKind = new LinkedHashMap<>();
      causes.stream()
          .sorted(Comparator.comparingLong(Cause::count).reversed())
          .forEach(
              cause -> byKind.computeIfAbsent(cause.advice(), a -> new ArrayList<>()).add(cause));
      page.section(heading, note, () -> byKind.values().forEach(this::addKind));
    }
  }

  /** Causes that call for the same thing. They share their advice and a picture. */
  private void addKind(List<Cause> causes) {
    Cause first = causes.get(0);
    page.within(
        "div class=cause",
        () -> {
          page.within(
              "div",
              () -> {
                causes.forEach(cause -> add(cause, first));
                labelled("What to do", "span", first.advice());
              });
          causes.stream()
              .flatMap(cause -> digest.causes.picture(cause.key()).stream())
              .filter(figures::isNew)
              .findFirst()
              .ifPresent(figures::add);
        });
  }

  private void add(Cause cause, Cause first) {
    page.text(
        "h3",
        "%s: %s %s (%s)"
            .formatted(
                Packer.shortened(cause.name(), 100),
                Figures.count(cause.count()),
                cause.count() == 1 ? "row" : "rows",
                Figures.percent(cause.count(), digest.size())));
    if (cause.name().equals(first.name()) || !cause.meaning().equals(first.meaning())) {
      page.text("p", cause.meaning());
    }
    String more = cause.ids().size() < cause.count() ? ", …" : "";
    page.text("p class=ids", cause.ids().isEmpty() ? "" : String.join(", ", cause.ids()) + more);
  }

  private void labelled(String label, String tag, String text) {
    if (!text.isEmpty()) {
      page.within(
          "p class=labelled",
          () -> {
            page.text("b", label + ":");
            page.text(tag, text);
          });
    }
  }
}
