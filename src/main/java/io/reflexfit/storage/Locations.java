package io.reflexfit.storage;

import io.reflexfit.Internal;
import io.reflexfit.InvalidInputException;
import java.io.File;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/** Turns the paths that users give into Hadoop's, before Spark has started or without it. */
@Internal
public final class Locations {
  private static final String SPARK_PREFIX = "spark.hadoop.";

  private static final Pattern SCHEME = Pattern.compile("[A-Za-z][\\w+.-]*:[/\\\\]");
  private static volatile Supplier<Configuration> defaults = Configuration::new;

  private Locations() {}

  /** Says where this process's Hadoop settings come from, in place of Hadoop's own files. */
  public static void takeSettingsFrom(Supplier<Configuration> source) {
    defaults = source;
  }

  /** Hadoop's settings, with those that {@code spark-submit} passed to this process. */
  public static Configuration hadoop() {
    Configuration hadoop = defaults.get();
    for (String name : System.getProperties().stringPropertyNames()) {
      if (name.startsWith(SPARK_PREFIX)) {
        hadoop.set(name.substring(SPARK_PREFIX.length()), System.getProperty(name));
      }
    }
    return hadoop;
  }

  /** The content of a small file: a local one if there is one, else one that Hadoop finds. */
  public static Optional<byte[]> read(String location, Configuration hadoop) {
    try {
      File local = new File(location);
      if (local.isFile()) {
        return Optional.of(Files.readAllBytes(local.toPath()));
      }
      Path path = qualify(location, hadoop);
      try (InputStream in = fileSystem(path, hadoop).open(path)) {
        return Optional.of(in.readAllBytes());
      }
    } catch (FileNotFoundException e) {
      return Optional.empty();
    } catch (IOException e) {
      throw new InvalidInputException("Cannot read '" + location + "': " + e.getMessage(), e);
    }
  }

  /** A path as its user would write it: without the scheme, if it is local. */
  public static String shown(String location) {
    return location.startsWith("file:") ? location.substring("file:".length()) : location;
  }

  public static Path qualify(String location, Configuration hadoop) {
    try {
      // Hadoop would take the colon in "12:00.csv" for the end of a scheme.
      boolean plain = location.contains(":") && !SCHEME.matcher(location).lookingAt();
      Path path = new Path(plain && !location.startsWith("/") ? "./" + location : location);
      return fileSystem(path, hadoop).makeQualified(path);
    } catch (IOException | IllegalArgumentException e) {
      throw new InvalidInputException(
          "Cannot use the path '" + location + "': " + e.getMessage(), e);
    }
  }

  public static FileSystem fileSystem(Path path, Configuration hadoop) throws IOException {
    String scheme = path.toUri().getScheme();
    if ("file".equals(scheme == null ? FileSystem.getDefaultUri(hadoop).getScheme() : scheme)) {
      return new PlainLocalFileSystem(hadoop);
    }
    return path.getFileSystem(hadoop);
  }
}
