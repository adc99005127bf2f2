package io.reflexfit.settings;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigException;
import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigParseOptions;
import com.typesafe.config.ConfigRenderOptions;
import com.typesafe.config.ConfigSyntax;
import com.typesafe.config.ConfigUtil;
import com.typesafe.config.ConfigValue;
import com.typesafe.config.ConfigValueFactory;
import io.reflexfit.Internal;
import io.reflexfit.InvalidInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * Immutable HOCON settings. Every getter throws {@link InvalidInputException}, naming the key, when
 * the value is missing or of the wrong kind. A key set to {@code null} counts as missing.
 */
public final class Settings {
  private static final ConfigParseOptions HOCON =
      ConfigParseOptions.defaults()
          .setSyntax(ConfigSyntax.CONF)
          .setAllowMissing(false)
          .setClassLoader(Settings.class.getClassLoader());

  private final Config config;
  private final String prefix;
  private final SortedMap<String, byte[]> files;

  Settings(Config config, String prefix, SortedMap<String, byte[]> files) {
    this.config = config;
    this.prefix = prefix;
    this.files = files;
  }

  public static Settings empty() {
    return parse("");
  }

  /** Reads HOCON text, of which JSON is a part. It cannot include a file. */
  public static Settings parse(String hocon) {
    return parse(hocon, "settings");
  }

  /** Reads HOCON text; {@code origin} names it in syntax errors. */
  public static Settings parse(String hocon, String origin) {
    return parsed(() -> new Includes(HOCON, origin, null, 0).parse(hocon));
  }

  /** Reads a file with those that it includes. {@code reader} is empty for a missing file. */
  @Internal
  public static Settings load(String file, Function<String, Optional<byte[]>> reader) {
    byte[] content =
        reader
            .apply(file)
            .orElseThrow(
                () ->
                    new InvalidInputException("The settings file '" + file + "' does not exist."));
    return parsed(() -> new Includes(HOCON, file, reader, 0).parse(new String(content, UTF_8)));
  }

  /** Reads a class-path resource, named as for {@link Class#getResource}. */
  public static Settings resource(Class<?> owner, String name) {
    return parsed(() -> ConfigFactory.parseResources(owner, name, HOCON));
  }

  private static Settings parsed(Supplier<Config> parser) {
    try {
      return new Settings(parser.get().resolve(), "", new TreeMap<>());
    } catch (ConfigException e) {
      throw new InvalidInputException("Cannot read the settings: " + e.getMessage(), e);
    }
  }

  /** A copy with one value set: a number, text, a boolean, or a list, array or map of those. */
  public Settings with(String key, Object value) {
    ConfigValue plain = ConfigValueFactory.fromAnyRef(PlainValues.of(prefix + key, value));
    return new Settings(read(key, "a valid key", k -> config.withValue(k, plain)), prefix, files);
  }

  /** A copy without the key and all that is under it. */
  public Settings without(String key) {
    return new Settings(read(key, "a valid key", config::withoutPath), prefix, files);
  }

  /**
   * A copy with {@code KEY=VALUE} applied. A value that is not one HOCON value is taken as text.
   */
  @Internal
  public Settings assign(String assignment) {
    int equals = assignment.indexOf('=');
    if (equals <= 0) {
      throw new InvalidInputException("Expected KEY=VALUE, but got '" + assignment + "'.");
    }
    String key = assignment.substring(0, equals).trim();
    String value = assignment.substring(equals + 1).trim();
    boolean structured =
        value.matches("(?s)[\\[{\"].*|null|true|false|-?\\d+(\\.\\d+)?([eE][-+]?\\d+)?");
    return structured
        ? parse(key + " = " + value, "'" + assignment + "'").over(this)
        : with(key, value);
  }

  /** These settings, with whatever they leave out taken from {@code defaults}. */
  public Settings over(Settings defaults) {
    SortedMap<String, byte[]> both = new TreeMap<>(defaults.files);
    both.putAll(files);
    return new Settings(
        config.withFallback(defaults.config), prefix.isEmpty() ? defaults.prefix : prefix, both);
  }

  public boolean has(String key) {
    return read(key, "a valid key", config::hasPath);
  }

  public String text(String key) {
    return read(key, "text", config::getString);
  }

  public boolean flag(String key) {
    return read(key, "true or false", config::getBoolean);
  }

  /** Whether the value is true or false, for a key that may be of another kind too. */
  @Internal
  public boolean isFlag(String key) {
    return read(key, "a value", config::getAnyRef) instanceof Boolean;
  }

  /** A finite number. */
  public double number(String key) {
    double value = read(key, "a number", config::getDouble);
    require(Double.isFinite(value), key, "a finite number");
    return value;
  }

  /** A number, or {@code inf} or {@code -inf}, in any of their usual spellings. */
  @Internal
  public double bound(String key) {
    String text = read(key, "a number or inf", config::getString);
    return text.matches("(?i)[-+]?\\.?inf(inity)?")
        ? (text.startsWith("-") ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY)
        : number(key);
  }

  /** A number from {@code min} to {@code max}, both included. */
  public double number(String key, double min, double max) {
    double value = number(key);
    String range =
        max == Double.POSITIVE_INFINITY
            ? "at least " + plain(min)
            : "from " + plain(min) + " to " + plain(max);
    require(value >= min && value <= max, key, range);
    return value;
  }

  public double positive(String key) {
    double value = number(key);
    require(value > 0, key, "above 0");
    return value;
  }

  /** A whole number from {@code min} to {@code max}, both included. */
  public int integer(String key, int min, int max) {
    double value = number(key, min, max);
    require(value == Math.rint(value), key, "a whole number");
    return (int) value;
  }

  /** One of {@code options}; anything else is an error that suggests the nearest. */
  public String choice(String key, List<String> options) {
    String value = text(key);
    if (!options.contains(value)) {
      throw new InvalidInputException(
          "Setting '%s' must be one of %s, not '%s'.%s"
              .formatted(
                  prefix + key,
                  String.join(", ", options),
                  value,
                  Suggestions.hint(value, options)));
    }
    return value;
  }

  /** A list of finite numbers. */
  public double[] numbers(String key) {
    List<Double> values = read(key, "a list of numbers", config::getDoubleList);
    require(values.stream().allMatch(Double::isFinite), key, "a list of finite numbers");
    return values.stream().mapToDouble(Double::doubleValue).toArray();
  }

  /** A list of texts. A single text reads as a list of one. */
  public List<String> texts(String key) {
    return read(
        key,
        "a list of texts",
        k ->
            config.getAnyRef(k) instanceof List
                ? config.getStringList(k)
                : List.of(config.getString(k)));
  }

  /** A list of lists of texts. */
  @Internal
  public List<List<String>> textLists(String key) {
    return read(
        key,
        "a list of lists of texts, such as [[a, b]]",
        k ->
            config.getList(k).stream()
                .map(list -> list.atKey("list").getStringList("list"))
                .toList());
  }

  /** The settings under {@code key}. */
  public Settings section(String key) {
    return new Settings(
        read(key, "a block in braces", config::getConfig), prefix + key + ".", files);
  }

  /** A list of blocks. */
  public List<Settings> sections(String key) {
    List<Settings> sections = new ArrayList<>();
    for (Config block : read(key, "a list of blocks in braces", config::getConfigList)) {
      sections.add(new Settings(block, prefix + key + "[" + sections.size() + "].", files));
    }
    return sections;
  }

  /** The names at the top level, in alphabetical order. Pass one to {@link #key} to read it. */
  public List<String> names() {
    return config.root().keySet().stream().sorted(Comparator.naturalOrder()).toList();
  }

  /** The key for a path of names, quoted where HOCON needs it. */
  public static String key(String... names) {
    return ConfigUtil.joinPath(names);
  }

  /**
   * The content of the file that the setting names. Keys that end in {@code -file} are read on the
   * driver and travel with the settings, so a model can call this on any executor.
   */
  public byte[] file(String key) {
    String path = text(key);
    byte[] attached = files.get(path);
    if (attached != null) {
      return attached.clone();
    }
    try {
      return Files.readAllBytes(Path.of(path));
    } catch (IOException | InvalidPathException e) {
      throw new InvalidInputException(
          "Setting '" + prefix + key + "' names the file '" + path + "', which cannot be read.", e);
    }
  }

  /** Throws, saying that the setting must be {@code expected}, unless {@code holds}. */
  public void require(boolean holds, String key, String expected) {
    if (!holds) {
      throw invalid(key, expected);
    }
  }

  /** Throws if a top-level name is not among {@code known}, and suggests the nearest. */
  public void allowOnly(List<String> known) {
    for (String name : names()) {
      if (!known.contains(name)) {
        throw SettingsTree.unknown(prefix + name, known.stream().map(k -> prefix + k).toList());
      }
    }
  }

  /** Throws for a key that {@code reference} lacks. An empty block there allows anything in it. */
  @Internal
  public void requireKnownTo(Settings reference) {
    SettingsTree.requireKnown(config.root(), reference.config.root());
  }

  /** Only the values, null ones too, that {@code reference} has a value for. No attached files. */
  @Internal
  public Settings within(Settings reference) {
    return new Settings(
        SettingsTree.within(config.root(), reference.config.root()).toConfig(),
        prefix,
        new TreeMap<>());
  }

  /** A copy that carries the content of every file named by a key that ends in {@code -file}. */
  @Internal
  public Settings withFiles(Function<String, byte[]> reader) {
    SortedMap<String, byte[]> attached = new TreeMap<>(files);
    SettingsTree.filePaths(config.root()).forEach(path -> attached.computeIfAbsent(path, reader));
    return new Settings(config, prefix, attached);
  }

  /** Every value by its full key, as JSON. An attached file is followed by its checksum. */
  @Internal
  public SortedMap<String, String> flattened() {
    return SettingsTree.flatten(config, files);
  }

  /** The settings with their attached files, in a form that any serialiser can ship. */
  @Internal
  public byte[] toBytes() {
    return SettingsCodec.encode(toString(), files);
  }

  @Internal
  public static Settings fromBytes(byte[] bytes) {
    Map.Entry<String, SortedMap<String, byte[]>> decoded = SettingsCodec.decode(bytes);
    return new Settings(parse(decoded.getKey()).config, "", decoded.getValue());
  }

  /** The settings as JSON, which {@link #parse} reads back. */
  @Override
  public String toString() {
    return config.root().render(ConfigRenderOptions.concise());
  }

  private <T> T read(String key, String expected, Function<String, T> getter) {
    try {
      return getter.apply(key);
    } catch (ConfigException.Missing e) {
      throw new InvalidInputException(
          "Setting '" + prefix + key + "' is required: give " + expected + ".", e);
    } catch (ConfigException.BadPath e) {
      throw new InvalidInputException("'" + key + "' is not a valid key for a setting.", e);
    } catch (ConfigException e) {
      throw invalid(key, expected);
    }
  }

  private InvalidInputException invalid(String key, String expected) {
    String found =
        has(key) ? ", not " + config.getValue(key).render(ConfigRenderOptions.concise()) : "";
    return new InvalidInputException(
        "Setting '" + prefix + key + "' must be " + expected + found + ".");
  }

  private static String plain(double value) {
    return value == (long) value ? Long.toString((long) value) : Double.toString(value);
  }
}
