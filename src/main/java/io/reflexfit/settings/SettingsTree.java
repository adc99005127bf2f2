package io.reflexfit.settings;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigList;
import com.typesafe.config.ConfigObject;
import com.typesafe.config.ConfigRenderOptions;
import com.typesafe.config.ConfigValue;
import com.typesafe.config.ConfigValueType;
import io.reflexfit.InvalidInputException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/** Walks over all the keys of some settings. */
final class SettingsTree {
  private static final String FILE_SUFFIX = "-file";

  private SettingsTree() {}

  static void requireKnown(ConfigObject given, ConfigObject reference) {
    List<String> known = new ArrayList<>();
    collectKeys(reference, "", known);
    requireKnown(given, reference, "", known);
  }

  private static void requireKnown(
      ConfigObject given, ConfigObject reference, String prefix, List<String> known) {
    for (String name : new TreeSet<>(given.keySet())) {
      ConfigValue expected = reference.get(name);
      if (expected == null) {
        throw unknown(firstLeaf(prefix + name, given.get(name)), known);
      }
      if (expected instanceof ConfigObject block) {
        if (!(given.get(name) instanceof ConfigObject inner)) {
          throw new InvalidInputException(
              "Setting '" + prefix + name + "' must be a block in braces.");
        }
        if (!block.isEmpty()) {
          requireKnown(inner, block, prefix + name + ".", known);
        }
      }
    }
  }

  static ConfigObject within(ConfigObject given, ConfigObject reference) {
    ConfigObject kept = given;
    for (String name : given.keySet()) {
      ConfigValue known = reference.get(name);
      if (known == null) {
        kept = kept.withoutKey(name);
      } else if (known instanceof ConfigObject block
          && given.get(name) instanceof ConfigObject inner) {
        kept = kept.withValue(name, within(inner, block));
      }
    }
    return kept;
  }

  static InvalidInputException unknown(String key, Collection<String> known) {
    // A key that is right but for its block is nearer than any number of edits says.
    String last = key.substring(key.lastIndexOf('.') + 1);
    List<String> misplaced =
        known.stream().filter(k -> k.equals(last) || k.endsWith("." + last)).toList();
    return new InvalidInputException(
        "Unknown setting '"
            + key
            + "'."
            + Suggestions.hint(key, misplaced.isEmpty() ? known : misplaced));
  }

  private static String firstLeaf(String key, @Nullable ConfigValue value) {
    if (value instanceof ConfigObject block && !block.isEmpty()) {
      String name = new TreeSet<>(block.keySet()).first();
      return firstLeaf(key + "." + name, block.get(name));
    }
    return key;
  }

  private static void collectKeys(ConfigObject block, String prefix, List<String> keys) {
    block.forEach(
        (name, value) -> {
          keys.add(prefix + name);
          if (value instanceof ConfigObject inner) {
            collectKeys(inner, prefix + name + ".", keys);
          }
        });
  }

  static List<String> filePaths(ConfigValue value) {
    List<String> paths = new ArrayList<>();
    if (value instanceof ConfigObject block) {
      block.forEach(
          (name, inner) -> {
            if (name.endsWith(FILE_SUFFIX) && inner.valueType() == ConfigValueType.STRING) {
              paths.add((String) inner.unwrapped());
            }
            paths.addAll(filePaths(inner));
          });
    } else if (value instanceof ConfigList list) {
      list.forEach(inner -> paths.addAll(filePaths(inner)));
    }
    return paths;
  }

  static SortedMap<String, String> flatten(Config config, Map<String, byte[]> files) {
    SortedMap<String, String> flat = new TreeMap<>();
    for (Map.Entry<String, ConfigValue> entry : config.entrySet()) {
      StringBuilder text =
          new StringBuilder(entry.getValue().render(ConfigRenderOptions.concise()));
      for (String path : filePaths(entry.getValue().atPath(entry.getKey()).root())) {
        byte[] content = files.get(path);
        if (content != null) {
          CRC32 checksum = new CRC32();
          checksum.update(content);
          text.append(" (crc32 %08x)".formatted(checksum.getValue()));
        }
      }
      flat.put(entry.getKey(), text.toString());
    }
    return flat;
  }
}
