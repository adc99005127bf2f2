package io.reflexfit.settings;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigIncludeContext;
import com.typesafe.config.ConfigIncluder;
import com.typesafe.config.ConfigIncluderClasspath;
import com.typesafe.config.ConfigIncluderFile;
import com.typesafe.config.ConfigIncluderURL;
import com.typesafe.config.ConfigObject;
import com.typesafe.config.ConfigParseOptions;
import io.reflexfit.InvalidInputException;
import java.io.File;
import java.net.URL;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Parses a text with its includes. The library would look for them on the class path alone, and
 * pass over those that it does not find.
 */
final class Includes
    implements ConfigIncluder, ConfigIncluderFile, ConfigIncluderURL, ConfigIncluderClasspath {
  private static final int DEEPEST = 20;

  /** A name that starts with this is one of the ready models in the jar. */
  private static final String LIBRARY = "library:";

  private final ConfigParseOptions options;
  private final String origin;
  private final @Nullable Function<String, Optional<byte[]>> reader;
  private final int depth;

  /** With no {@code reader}, the text is from no file, and can include none. */
  Includes(
      ConfigParseOptions options,
      String origin,
      @Nullable Function<String, Optional<byte[]>> reader,
      int depth) {
    this.options = options;
    this.origin = origin;
    this.reader = reader;
    this.depth = depth;
  }

  Config parse(String hocon) {
    String text = hocon.startsWith("\uFEFF") ? hocon.substring(1) : hocon;
    return ConfigFactory.parseString(text, options.setOriginDescription(origin).setIncluder(this));
  }

  @Override
  public ConfigIncluder withFallback(ConfigIncluder fallback) {
    return this;
  }

  @Override
  public ConfigObject include(ConfigIncludeContext context, String name) {
    if (name.startsWith(LIBRARY)) {
      return fromLibrary(name);
    }
    if (reader == null) {
      throw refused(name, "but only a file given with --config can include another");
    }
    if (depth == DEEPEST) {
      throw refused(name, "which includes itself in the end");
    }
    boolean absolute = name.matches("(?s)([/\\\\]|[A-Za-z][\\w+.-]*:[/\\\\]).*");
    int folderEnd = Math.max(origin.lastIndexOf('/'), origin.lastIndexOf(File.separatorChar)) + 1;
    String path = absolute ? name : origin.substring(0, folderEnd) + name;
    for (String extension : List.of("", ".conf", ".json")) {
      Optional<byte[]> content = reader.apply(path + extension);
      if (content.isPresent()) {
        return new Includes(options, path + extension, reader, depth + 1)
            .parse(new String(content.get(), UTF_8))
            .root();
      }
    }
    throw refused(name, "but '" + path + "' does not exist");
  }

  @Override
  public ConfigObject includeFile(ConfigIncludeContext context, File file) {
    return include(context, file.getPath());
  }

  @Override
  public ConfigObject includeURL(ConfigIncludeContext context, URL url) {
    throw refused(url.toString(), "but url() is not supported. Include a file by its path");
  }

  @Override
  public ConfigObject includeResources(ConfigIncludeContext context, String resource) {
    return ConfigFactory.parseResourcesAnySyntax(resource, options).root();
  }

  private ConfigObject fromLibrary(String name) {
    List<String> models =
        ConfigFactory.parseResources("io/reflexfit/library/index.conf", options)
            .getStringList("models");
    String model = name.substring(LIBRARY.length());
    if (!models.contains(model)) {
      throw refused(name, "but the library has only " + String.join(", ", models));
    }
    return ConfigFactory.parseResources(
            "io/reflexfit/library/" + model + ".conf", options.setIncluder(this))
        .root();
  }

  private InvalidInputException refused(String name, String reason) {
    return new InvalidInputException(
        "Cannot read the settings: '%s' includes '%s', %s.".formatted(origin, name, reason));
  }
}
