package io.reflexfit.run.state;

import io.reflexfit.Internal;
import java.util.Map;
import java.util.TreeMap;

/** How often each name occurs, where most are the same as the one before. */
@Internal
public final class Counts {
  private final Map<String, Long> totals = new TreeMap<>();
  private String last = "";
  private long run;

  public void add(String name) {
    if (!name.equals(last)) {
      endRun();
      last = name;
    }
    run++;
  }

  public Map<String, Long> byName() {
    endRun();
    return totals;
  }

  private void endRun() {
    if (run > 0) {
      totals.merge(last, run, Long::sum);
      run = 0;
    }
  }
}
