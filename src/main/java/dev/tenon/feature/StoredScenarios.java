package dev.tenon.feature;

import dev.tenon.project.Project;
import dev.tenon.system.EnumNames;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.FileOperations;
import dev.tenon.system.InputException;
import dev.tenon.system.StoredAs;
import dev.tenon.text.TextFile;
import dev.tenon.text.Yaml;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * The contents of a feature's {@code scenarios.yaml}.
 *
 * @param server the command that serves the app if the config names none, or ""
 * @param url the address at which that command serves the app, or ""
 */
@StoredAs("Scenarios")
public record StoredScenarios(String server, String url, List<Scenario> all) {
  public static final String FILE = "scenarios.yaml";

  /** Reads the feature's file. If there is no such file, the result has no scenarios. */
  public static StoredScenarios of(TargetFeature scope) {
    Path file = scope.document(FILE);
    String name = scope.project().displayPath(file);
    return parse(Files.exists(file) ? TextFile.read(file, name).content() : "", name);
  }

  /** Parses the text of a scenario file. {@code name} is used in error messages. */
  public static StoredScenarios parse(String text, String name) {
    Yaml yaml = Yaml.parse(text, name, 1);
    Yaml listed = yaml.section("scenarios");
    var read =
        new StoredScenarios(
            yaml.string("server").orElse(""),
            yaml.string("url").orElse(""),
            listed.keys().stream().map(id -> scenario(listed, id)).toList());
    // A misspelt `critical` or `covers` key would silently change the verdict.
    yaml.unknownKeys().stream()
        .filter(key -> key.suggestion() != null)
        .findFirst()
        .ifPresent(
            key -> {
              throw new InputException(ErrorCode.UNKNOWN_KEY, key.toString(), key.remedy());
            });
    return read;
  }

  /**
   * Whether any feature's scenario file says how to serve the app. The files are only searched and
   * not parsed, so an invalid file causes no error.
   */
  public static boolean anyNamesServer(Project project) {
    return FileOperations.list(project.file("features")).stream()
        .map(feature -> feature.resolve(FILE))
        .filter(Files::isRegularFile)
        .flatMap(file -> FileOperations.read(file).stream())
        .anyMatch(Pattern.compile("(?m)^[\"']?(?:server|url)[\"']?\\h*:").asPredicate());
  }

  private static Scenario scenario(Yaml listed, String id) {
    Yaml yaml = listed.section(id);
    List<Scenario.Method> methods =
        Arrays.stream(Scenario.Method.values())
            .filter(method -> !yaml.strings(EnumNames.lowerCaseName(method)).isEmpty())
            .toList();
    if (!id.matches("[A-Za-z][\\w.-]*")) {
      throw listed.invalid(id, "this cannot be a scenario's id", "use one word, such as S1");
    }
    if (methods.size() != 1) {
      throw listed.invalid(
          id,
          "a scenario must have exactly one of `command`, `browser` and `manual`",
          "put its steps under one of those");
    }
    return new Scenario(
        id,
        yaml.string("title").orElse(""),
        Scenario.Case.valueOf(
            yaml.choice("case", "happy", "edge", "integration").toUpperCase(Locale.ROOT)),
        methods.get(0),
        yaml.strings("covers"),
        yaml.flag("critical", false),
        yaml.strings(EnumNames.lowerCaseName(methods.get(0))),
        yaml.strings("data"),
        yaml.string("expected").orElse(""));
  }

  public Optional<Scenario> find(String id) {
    return all.stream().filter(scenario -> scenario.id().equalsIgnoreCase(id)).findFirst();
  }
}
