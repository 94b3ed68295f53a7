package dev.tenon.setup.config;

import static java.util.Objects.requireNonNull;

import dev.tenon.agent.AgentFactory;
import dev.tenon.project.Project;
import dev.tenon.project.config.Config;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.FormatVersion;
import dev.tenon.system.InputException;
import dev.tenon.system.Json;
import dev.tenon.system.ProcessLock;
import dev.tenon.system.Strings;
import dev.tenon.text.TextFile;
import dev.tenon.text.Yaml;
import dev.tenon.text.YamlKeyEditor;
import dev.tenon.workflow.Report;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Sets or unsets a key in the project's config or the user's config. An invalid value is never
 * written.
 */
public final class ConfigEditor {
  private static final String NEW_FILE = "tenon: " + FormatVersion.CURRENT + "\n";

  private final Project project;
  private final boolean user;
  private final Path file;
  private final String name;
  private final List<String> notes = new ArrayList<>();

  public ConfigEditor(Project project, boolean user) {
    this.project = project;
    this.user = user;
    this.file =
        user ? project.userConfig() : project.requireInsideCheckout(project.file("config.yaml"));
    this.name = project.displayPath(file);
  }

  public Report set(String key, List<String> words) {
    ConfigKey configKey = ConfigKey.require(key);
    Map<ConfigKey, Object> values = parseValues(configKey, words);
    boolean changed =
        edit(
            old -> {
              String text = setValues(old, values);
              // An error in another key must not prevent this key from being fixed. If the file
              // was invalid already, only the new values are validated.
              boolean brokenBefore = validationError(old).isPresent();
              validationError(text)
                  .flatMap(
                      found ->
                          brokenBefore
                              ? validationError(() -> Config.read(parse(setValues("", values))))
                              : Optional.of(found))
                  .ifPresent(
                      found -> {
                        throw found.withoutLocation();
                      });
              if (validationError(text).isEmpty()) {
                values.forEach((each, value) -> requireAgent(each, value, readConfig(text)));
              }
              return text;
            });
    var given = new Json();
    values.forEach((each, value) -> given.put(each.name(), value));
    return report(key, configKey.isSection() ? given : values.get(configKey), changed);
  }

  /** Removes a key. This also works for a key that Tenon does not know, if the file has it. */
  public Report unset(String key) {
    Optional<ConfigKey> known = ConfigKey.root().find(key);
    List<String> path = known.map(ConfigKey::path).orElse(List.of(key.split("\\.", -1)));
    boolean changed =
        edit(
            old -> YamlKeyEditor.remove(YamlKeyEditor.remove(old, name, path), name, List.of(key)));
    return report(changed ? key : ConfigKey.require(key).key(), null, changed);
  }

  private Map<ConfigKey, Object> parseValues(ConfigKey configKey, List<String> words) {
    Set<String> secrets = project.environment().secrets().variableNamesIn(String.join("\n", words));
    if (!secrets.isEmpty()) {
      throw new InputException(
          ErrorCode.SECRET,
          "this setting contains the value of "
              + Strings.list(secrets)
              + ", and secrets are not written to files",
          "write the variable's name, in single quotes if it starts with $");
    }
    var values = new LinkedHashMap<ConfigKey, Object>();
    if (!configKey.isSection()) {
      values.put(configKey, configKey.parseValue(words));
    } else {
      for (String word : words) {
        String[] pair = word.split("=", 2);
        if (pair.length < 2) {
          throw new InputException(
              ErrorCode.USAGE,
              "`" + configKey.key() + "` is a section that contains other keys",
              "set one of "
                  + Strings.list(
                      configKey
                          .leafKeys(any -> List.of(ConfigKey.ANY))
                          .map(ConfigKey::key)
                          .toList())
                  + "; or set several, each as KEY=VALUE");
        }
        values.putAll(
            parseValues(ConfigKey.require(configKey.key() + "." + pair[0]), List.of(pair[1])));
      }
    }
    values.forEach(ConfigEditor::requireAllowed);
    return values;
  }

  private static void requireAllowed(ConfigKey configKey, Object value) {
    if ((value instanceof List<?> items ? items : List.of(value))
        .stream().anyMatch(item -> item.toString().isBlank())) {
      throw new InputException(
          ErrorCode.BAD_VALUE,
          "the value for `" + configKey.key() + "` is empty",
          "give a value, or remove the key with --unset");
    }
    if (configKey.schema().raw("enum") instanceof List<?> choices) {
      List<String> allowed = choices.stream().map(Object::toString).toList();
      if (!allowed.contains(value.toString())) {
        throw new InputException(
            ErrorCode.BAD_VALUE,
            "`" + value + "` is not a valid value for `" + configKey.key() + "`",
            "write " + String.join(" or ", allowed));
      }
    }
  }

  private static void requireAgent(ConfigKey configKey, Object value, Config config) {
    if (configKey.name().matches("agent|thinker|fallback")) {
      var unused = AgentFactory.definitionOf(config.agentSettings(), value.toString());
    }
  }

  private String setValues(String old, Map<ConfigKey, Object> values) {
    String text = old;
    for (var value : values.entrySet()) {
      List<String> path = value.getKey().path();
      text = YamlKeyEditor.set(removeValueOnPath(text, path), name, path, value.getValue());
    }
    return text;
  }

  /**
   * Removes a plain value that is in the place of a section on this path. For example, {@code
   * language: de} is removed before {@code language.documents} is set.
   */
  private String removeValueOnPath(String text, List<String> path) {
    Yaml yaml = parse(text);
    for (int depth = 1; depth < path.size(); depth++) {
      String section = path.get(depth - 1);
      if (yaml.has(section) && !yaml.isSection(section)) {
        notes.add(
            "The new value replaced "
                + Strings.codeSpan(text.lines().toList().get(yaml.line(section) - 1).strip())
                + ".");
        return YamlKeyEditor.remove(text, name, path.subList(0, depth));
      }
      yaml = yaml.section(section);
    }
    return text;
  }

  private boolean edit(UnaryOperator<String> change) {
    return ProcessLock.with(
        user ? project.environment().stateFolder().resolve("config.lock") : project.writeLock(),
        () -> {
          TextFile old = Files.exists(file) ? TextFile.read(file, name) : TextFile.of(NEW_FILE);
          String text = change.apply(old.content());
          if (!text.equals(old.content())) {
            old.withContent(text).write(file, name);
          }
          return !text.equals(old.content());
        });
  }

  private Report report(String key, @Nullable Object value, boolean changed) {
    Optional<InputException> fault = validationError(project::config);
    fault.ifPresent(found -> notes.add("The config still has an error: " + found.getMessage()));
    if (fault.isEmpty()) {
      Yaml written = project.settings();
      ConfigKey.root()
          .find(key)
          .filter(configKey -> !configKey.isSection())
          .map(configKey -> EffectiveSetting.of(configKey, written, Config.read(written)))
          .filter(now -> now.isSet() && !now.file().equals(name))
          .ifPresent(
              now ->
                  notes.add(
                      "In this project, the value in effect is "
                          + EffectiveSetting.formatValue(requireNonNull(now.value()))
                          + " ("
                          + now.origin()
                          + ")."));
    }
    return new ConfigChangeReport(key, value, name, changed, notes);
  }

  private Yaml parse(String text) {
    return Yaml.parse(text, name, 1);
  }

  // The user's config must be valid by itself, because it applies to every project.
  private Config readConfig(String text) {
    return Config.read(
        user ? parse(text) : parse(text).layeredOver(project.settings(project.userConfig())));
  }

  private Optional<InputException> validationError(String text) {
    return validationError(() -> readConfig(text));
  }

  private static Optional<InputException> validationError(Supplier<Config> reading) {
    try {
      var unused = reading.get();
      return Optional.empty();
    } catch (InputException e) {
      return Optional.of(e);
    }
  }
}
