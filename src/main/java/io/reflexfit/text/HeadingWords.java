package io.reflexfit.text;

import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/**
 * What the words of a heading hint at. A hint only chooses between readings that the cells allow.
 */
enum HeadingWords {
  AXIS(
      "x|t|times?|elapsed|date|days?|hours?|h|min|minutes?|s|sec|seconds?|doses?|conc|concentration"
          + "|wave|wavelength|wavenumber|lambda|nm|freq|frequency|energy|distance|depth|angle|shift"
          + "|delay|lag|age|zeit|temps|tiempo|время"),
  /** Those of an axis that a response is hardly ever called. */
  SURE_AXIS("time|date|dose|wavelength|wavenumber"),
  NAME(
      "id|name|label|samples?|subject|patient|animal|well|plate|voxel|pixel|curve|trace|series|run"
          + "|trial|group|gene|cell|site|station|roi|profile|spectrum|scan|obs|observation|key|code"),
  COUNTER("|index|idx|i|n|no|nr|num|number|row|point|cycle|frame|step|unnamed"),
  ERROR("sigma|sd|std|stdev|stddev|se|sem|stderr|err|error|errors|unc|uncertainty|dy|yerr"),
  REPLICATE("rep|reps|replicate|repeat|repetition"),
  NOTE("notes?|comments?|remarks?|flags?|memo|description|info");

  private static final Pattern BETWEEN_WORDS = Pattern.compile("\\P{L}+");

  private static final Pattern DURATION =
      Pattern.compile(
          "(?i).*[(\\[]\\s*([nµμum]?s|sec|seconds|min|minutes|h|hrs?|hours|d|days)\\s*[)\\]]");

  private final Pattern words;

  HeadingWords(String words) {
    this.words = Pattern.compile(words);
  }

  boolean areIn(String heading) {
    List<String> all = of(heading);
    return all.isEmpty()
        ? words.matcher("").matches()
        : all.stream().anyMatch(word -> words.matcher(word).matches());
  }

  /** Whether a heading ends in a unit of elapsed time, as {@code Time (min)} does. */
  static boolean isDuration(String heading) {
    return DURATION.matcher(heading).matches();
  }

  static List<String> of(String heading) {
    return BETWEEN_WORDS
        .splitAsStream(heading.toLowerCase(Locale.ROOT))
        .filter(word -> !word.isEmpty())
        .toList();
  }
}
