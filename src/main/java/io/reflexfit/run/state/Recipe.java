package io.reflexfit.run.state;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.reflexfit.Internal;
import io.reflexfit.search.Engine;
import io.reflexfit.settings.Settings;
import io.reflexfit.table.TableFormat;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.CRC32;

/**
 * How a run's rows are made.
 *
 * @param versions the run's settings, then those that refits used
 * @param current the version that reads new input and makes new first fits
 */
@Internal
public record Recipe(TableFormat format, List<Version> versions, int current)
    implements Serializable {
  /**
   * Resolved settings.
   *
   * @param id what the {@code settings_id} column calls them
   * @param family the first version whose unknowns mean the same, and so whose fits can be
   *     neighbours and whose memory can be used
   */
  @Internal
  public record Version(String id, byte[] settings, int family) implements Serializable {
    public static Version of(Settings resolved, int family) {
      CRC32 checksum = new CRC32();
      checksum.update(resolved.flattened().toString().getBytes(UTF_8));
      return new Version("%08x".formatted(checksum.getValue()), resolved.toBytes(), family);
    }
  }

  public Settings settings(int version) {
    return Settings.fromBytes(versions.get(version).settings());
  }

  public int family(int version) {
    return versions.get(version).family();
  }

  /** The most neighbours on a side that any of its settings ask for. */
  public int reach() {
    int reach = 0;
    for (Version version : versions) {
      try (Workbench bench = Workbench.borrow(version.settings())) {
        reach = Math.max(reach, bench.reach());
      }
    }
    return reach;
  }

  /** With the defaults of any settings that are newer than the release that stored it. */
  public Recipe upToDate() {
    List<Version> resolved = new ArrayList<>();
    for (Version old : versions) {
      byte[] settings = Engine.resolve(Settings.fromBytes(old.settings())).toBytes();
      resolved.add(new Version(old.id(), settings, old.family()));
    }
    return new Recipe(format, resolved, current);
  }

  Recipe using(int version) {
    return new Recipe(format, versions, version);
  }
}
