package io.completa.config;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigException;
import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigObject;
import com.typesafe.config.ConfigParseOptions;
import com.typesafe.config.ConfigUtil;
import com.typesafe.config.ConfigValue;
import com.typesafe.config.ConfigValueType;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;

/**
 * One block of the configuration. Every fault is a {@link SetupException} that names the file, the
 * line and the key, and never the value, which may be a secret. A key is one name, not a path.
 */
public final class Section {
  private final Config config;
  private final String path;

  Section(Config config, String path) {
    this.config = config;
    this.path = path;
  }

  /** Fills in what is not set from a resource that lies beside the given class. */
  public Section withDefaults(Class<?> owner, String resource) {
    ConfigParseOptions options = ConfigParseOptions.defaults().setAllowMissing(false);
    Config defaults = ConfigFactory.parseResources(owner, resource, options).resolve();
    return new Section(config.withFallback(defaults), path);
  }

  /** Fills in what is not set from another block. */
  public Section withDefaults(Section defaults) {
    return new Section(config.withFallback(defaults.config), path);
  }

  /** Refuses every key but these. Call it before reading, so that a misspelling is named first. */
  public Section only(String... keys) {
    List<String> known = Arrays.asList(keys);
    for (String key : keys()) {
      if (!known.contains(key)) {
        throw error(key, "is not a known key; the keys here are " + String.join(", ", known));
      }
    }
    return this;
  }

  /** The keys of this block, sorted. */
  public Set<String> keys() {
    return new TreeSet<>(config.root().keySet());
  }

  /** Whether the key is set, and not to null. */
  public boolean has(String key) {
    return config.hasPath(ConfigUtil.joinPath(key));
  }

  /** Whether the key holds a block. */
  public boolean isSection(String key) {
    return config.root().get(key) instanceof ConfigObject;
  }

  /** A nested block; empty if it is not set. */
  public Section section(String key) {
    return new Section(
        has(key) ? read(key, "a block in braces", config::getConfig) : ConfigFactory.empty(),
        name(key));
  }

  /** A list of blocks; empty if it is not set. */
  public List<Section> sections(String key) {
    List<Section> sections = new ArrayList<>();
    if (has(key)) {
      for (Config item : read(key, "a list of blocks", config::getConfigList)) {
        sections.add(new Section(item, name(key) + "[" + sections.size() + "]"));
      }
    }
    return sections;
  }

  public String string(String key) {
    return read(key, "text", config::getString);
  }

  /** A list of texts. One text alone counts as a list of one. */
  public List<String> strings(String key) {
    return isList(key) ? read(key, "a list of texts", config::getStringList) : List.of(string(key));
  }

  public boolean bool(String key) {
    return read(key, "true or false", config::getBoolean);
  }

  public int integer(String key, int min, int max) {
    return (int) wholeNumber(key, min, max);
  }

  public long wholeNumber(String key, long min, long max) {
    String expected = "a whole number from " + min + " to " + max;
    return whole(key, read(key, expected, config::getNumber), min, max, expected);
  }

  /** A list of whole numbers. One number alone counts as a list of one. */
  public List<Integer> integers(String key, int min, int max) {
    if (!isList(key)) {
      return List.of(integer(key, min, max));
    }
    String expected = "a list of whole numbers from " + min + " to " + max;
    return read(key, expected, config::getNumberList).stream()
        .map(number -> (int) whole(key, number, min, max, expected))
        .toList();
  }

  public double number(String key, double min, double max) {
    String expected = "a number from " + min + " to " + max;
    double value = read(key, expected, config::getDouble);
    if (!(value >= min && value <= max)) {
      throw error(key, "must be " + expected);
    }
    return value;
  }

  /** A length of time that is not negative, such as {@code 30s}. */
  public Duration duration(String key) {
    Duration value = read(key, "a length of time, such as 30s", config::getDuration);
    if (value.isNegative()) {
      throw error(key, "cannot be negative");
    }
    return value;
  }

  /** A size in bytes, such as {@code 1MiB}. */
  public int bytes(String key, int min, int max) {
    return (int) size(key, min, max);
  }

  /** Likewise, for a size that may pass 2 GiB. */
  public long size(String key, long min, long max) {
    String expected = "a size from " + min + " to " + max + " bytes";
    return whole(key, read(key, expected, config::getBytes), min, max, expected);
  }

  /** A constant of the enum, in any case, with hyphens or underscores. */
  public <E extends Enum<E>> E choice(String key, Class<E> type) {
    String given = string(key).replace('-', '_');
    List<String> names = new ArrayList<>();
    for (E constant : type.getEnumConstants()) {
      if (constant.name().equalsIgnoreCase(given)) {
        return constant;
      }
      names.add(constant.name().toLowerCase(Locale.ROOT).replace('_', '-'));
    }
    throw error(key, "must be one of " + String.join(", ", names));
  }

  /** A secret, given as {@code {env = NAME}}, as {@code {file = PATH}} or as text. */
  public Secret secret(String key) {
    if (!isSection(key)) {
      return new Secret(string(key));
    }
    Section source = section(key).only("env", "file");
    if (source.has("env") == source.has("file")) {
      throw error(key, "must have either env or file");
    }
    if (source.has("env")) {
      String value = System.getenv(source.string("env"));
      if (value == null) {
        throw error(key, "needs the environment variable " + source.string("env"));
      }
      return new Secret(value);
    }
    try {
      return new Secret(Files.readString(Path.of(source.string("file"))).strip());
    } catch (IOException | InvalidPathException e) {
      throw error(key, "cannot be read from the file " + source.string("file"));
    }
  }

  /**
   * This block as properties with dotted names, whether or not the names were quoted. A list is
   * joined by commas, and any value may be given as a {@linkplain #secret secret}.
   */
  public Map<String, String> properties() {
    Map<String, String> properties = new TreeMap<>();
    for (String key : keys()) {
      if (!has(key)) {
        continue;
      }
      Set<String> inner = isSection(key) ? section(key).keys() : Set.of();
      if (inner.equals(Set.of("env")) || inner.equals(Set.of("file"))) {
        properties.put(key, secret(key).reveal());
      } else if (isSection(key)) {
        section(key).properties().forEach((name, value) -> properties.put(key + "." + name, value));
      } else {
        properties.put(key, String.join(",", strings(key)));
      }
    }
    return properties;
  }

  /** This block as lists of texts with dotted names, whether or not the names were quoted. */
  public SortedMap<String, List<String>> lists() {
    SortedMap<String, List<String>> lists = new TreeMap<>();
    for (String key : keys()) {
      if (isSection(key)) {
        section(key).lists().forEach((name, values) -> lists.put(key + "." + name, values));
      } else {
        lists.put(key, strings(key));
      }
    }
    return lists;
  }

  /** An error to throw: "FILE: LINE: completa.path.key PROBLEM". */
  public SetupException error(String key, String problem) {
    ConfigValue value = config.root().get(key);
    String origin = (value == null ? config.root() : value).origin().description();
    boolean known = !origin.startsWith("merge of") && !origin.startsWith("empty");
    return new SetupException((known ? origin + ": " : "") + name(key) + " " + problem);
  }

  /** Whether the key holds a list. */
  public boolean isList(String key) {
    ConfigValue value = config.root().get(key);
    return value != null && value.valueType() == ConfigValueType.LIST;
  }

  private long whole(String key, Number number, long min, long max, String expected) {
    long value = number.longValue();
    if (number.doubleValue() != (double) value || value < min || value > max) {
      throw error(key, "must be " + expected);
    }
    return value;
  }

  private <T> T read(String key, String expected, Function<String, T> getter) {
    if (!has(key)) {
      throw error(key, "is missing; it must be " + expected);
    }
    try {
      return getter.apply(ConfigUtil.joinPath(key));
    } catch (ConfigException | IllegalArgumentException e) {
      throw error(key, "must be " + expected);
    }
  }

  private String name(String key) {
    return path.isEmpty() ? key : path + "." + key;
  }
}
