package io.reflexfit.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.reflexfit.Internal;
import io.reflexfit.InvalidInputException;
import io.reflexfit.models.faraday.Simulator;
import io.reflexfit.models.faraday.Simulator.Sounding;
import io.reflexfit.problem.Observation;
import io.reflexfit.settings.Settings;
import io.reflexfit.storage.Locations;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/**
 * A folder of simulated radar data: {@code radar.conf}, a wide file a day in {@code archive}, and
 * the truth in {@code truth/fits} and {@code truth/profiles}, under the output's column names. Each
 * channel has files of its own.
 */
@Internal
public final class SimulatedArchive {
  private static final String IONOSONDE = "ionosonde.csv";

  private final Simulator simulator;
  private final Path folder;
  private final FileSystem files;

  /** Starts one in a folder that is new or empty. */
  public SimulatedArchive(Simulator simulator, String location) {
    this.simulator = simulator;
    Configuration hadoop = Locations.hadoop();
    folder = Locations.qualify(location, hadoop);
    try {
      files = Locations.fileSystem(folder, hadoop);
      if (files.exists(folder) && files.listStatus(folder).length > 0) {
        throw new InvalidInputException(
            "'" + location + "' is not an empty folder. Give --output a new one.");
      }
      StringBuilder settings = new StringBuilder("# The simulated radar.\n");
      settings()
          .flattened()
          .forEach((key, value) -> settings.append(key).append(" = ").append(value).append('\n'));
      write("radar.conf", settings);
    } catch (IOException e) {
      throw new InvalidInputException("Cannot write to '" + location + "': " + e.getMessage(), e);
    }
  }

  /** The settings that fit it. */
  public Settings settings() {
    return simulator.needsIonosonde()
        ? simulator.radar().with("calibration.known-file", new Path(folder, IONOSONDE).toString())
        : simulator.radar();
  }

  /**
   * Writes so many days, and any ionosonde's table. Each day also goes to {@code then}, unordered.
   */
  public void writeDays(int days, Consumer<List<Sounding>> then) {
    String ionograms =
        IntStream.range(0, days)
            .parallel()
            .mapToObj(
                number -> {
                  List<Sounding> day = writeDay(number);
                  then.accept(day);
                  return Simulator.ionograms(day);
                })
            .collect(Collectors.joining("", Simulator.IONOGRAM_HEADER, ""));
    try {
      if (simulator.needsIonosonde()) {
        write(IONOSONDE, ionograms);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The path of the power profiles. */
  public String archive() {
    return new Path(folder, "archive").toString();
  }

  /** Simulates and writes one day. Several threads may call it at once. */
  public List<Sounding> writeDay(int number) {
    List<Sounding> day = simulator.day(number);
    String name = day.get(0).observation().id().substring(0, "yyyy-mm-dd".length()) + ".csv";
    try {
      List<Observation> first = day.get(0).observation().channels();
      for (int c = 0; c < first.size(); c++) {
        String channel = first.get(c).channel();
        write("archive/" + (channel.isEmpty() ? "" : channel + "-") + name, powers(day, c));
      }
      write("truth/fits/" + name, characteristics(day));
      write("truth/profiles/" + name, profiles(day));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return day;
  }

  private static StringBuilder powers(List<Sounding> day, int channel) {
    StringBuilder text = new StringBuilder();
    for (Sounding sounding : day) {
      Observation gates = sounding.observation().channels().get(channel);
      boolean named = !gates.channel().isEmpty();
      if (text.length() == 0) {
        row(text, named ? "time,channel" : "time", gates.x());
      }
      row(text, named ? gates.id() + "," + gates.channel() : gates.id(), gates.y());
    }
    return text;
  }

  private static StringBuilder characteristics(List<Sounding> day) {
    StringBuilder text = new StringBuilder("time,fof2_mhz,nmf2_m3,hmf2_km,tec_tecu\n");
    day.forEach(
        s -> row(text, s.observation().id(), s.fof2Mhz(), s.nmf2M3(), s.hmf2Km(), s.tecTecu()));
    return text;
  }

  private static StringBuilder profiles(List<Sounding> day) {
    StringBuilder text = new StringBuilder("time,height_km,ne_m3,te_ti\n");
    double[] heights = Simulator.heightsKm();
    for (Sounding sounding : day) {
      for (int i = 0; i < heights.length; i++) {
        text.append(sounding.observation().id()).append(',').append((int) heights[i]).append(',');
        text.append(Math.round(sounding.neM3()[i]))
            .append(',')
            .append((float) sounding.teTi()[i])
            .append('\n');
      }
    }
    return text;
  }

  private static StringBuilder row(StringBuilder text, String first, double... values) {
    text.append(first);
    for (double value : values) {
      text.append(',').append(value);
    }
    return text.append('\n');
  }

  private void write(String name, CharSequence text) throws IOException {
    try (OutputStream out = files.create(new Path(folder, name), false)) {
      out.write(text.toString().getBytes(UTF_8));
    }
  }
}
