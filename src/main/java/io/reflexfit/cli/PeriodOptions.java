package io.reflexfit.cli;

import io.reflexfit.InvalidInputException;
import io.reflexfit.text.time.Times;
import java.time.Instant;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** {@code --from} and {@code --to}. Each is null where the period is open. */
final class PeriodOptions {
  @Option(
      names = "--from",
      paramLabel = "TIME",
      description = "Only observations at or after this time or date, in UTC.")
  private @Nullable String from;

  @Option(
      names = "--to",
      paramLabel = "TIME",
      description = "Only observations before this time. A date includes its whole day.")
  private @Nullable String to;

  @Nullable Instant from() {
    return time("--from", from, Times::parse);
  }

  @Nullable Instant until() {
    return time("--to", to, Times::parseEnd);
  }

  private static @Nullable Instant time(
      String option, @Nullable String text, Function<String, Instant> parser) {
    try {
      return text == null ? null : parser.apply(text);
    } catch (InvalidInputException e) {
      throw new InvalidInputException("Cannot use " + option + ": " + e.getMessage(), e);
    }
  }
}
