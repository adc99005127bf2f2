package io.reflexfit.spark;

import io.reflexfit.input.InputFile;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** Compares each listing of a folder with the last, to tell when a file has stopped changing. */
final class FolderLooks {
  /** What copying programs call a file until it is whole. */
  private static final Pattern UNFINISHED =
      Pattern.compile("(?is).*(\\.(tmp|part|partial|filepart|crdownload|_COPYING_)|~)");

  /**
   * What one listing showed.
   *
   * @param ready the files that have just settled, for the first time or after a change
   * @param waiting whether others are yet to settle
   */
  record Look(List<InputFile.Listed> ready, boolean waiting) {}

  private record Sighting(InputFile.Listed file, long sinceNanos, boolean reported) {}

  private final long settleNanos;
  private Map<String, Sighting> sightings = Map.of();

  FolderLooks(Duration settle) {
    settleNanos = settle.toNanos();
  }

  /** Only this machine's clock counts, since a file server's may be far from it. */
  Look next(List<InputFile.Listed> listing, long nowNanos) {
    Map<String, Sighting> current = new HashMap<>();
    List<InputFile.Listed> ready = new ArrayList<>();
    for (InputFile.Listed file : listing) {
      if (file.length() == 0 || UNFINISHED.matcher(file.location()).matches()) {
        continue;
      }
      Sighting sighting = sightings.get(file.location());
      if (sighting == null || !sighting.file().equals(file)) {
        sighting = new Sighting(file, nowNanos, false);
      }
      if (!sighting.reported() && nowNanos - sighting.sinceNanos() >= settleNanos) {
        ready.add(file);
        sighting = new Sighting(file, sighting.sinceNanos(), true);
      }
      current.put(file.location(), sighting);
    }
    sightings = current;
    return new Look(ready, !current.values().stream().allMatch(Sighting::reported));
  }
}
