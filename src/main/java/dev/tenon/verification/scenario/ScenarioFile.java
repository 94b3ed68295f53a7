package dev.tenon.verification.scenario;

import static java.util.stream.Collectors.joining;

import dev.tenon.browser.BrowserStep;
import dev.tenon.feature.Scenario;
import dev.tenon.feature.StoredScenarios;
import dev.tenon.feature.TargetFeature;
import dev.tenon.system.EnumNames;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.FormatVersion;
import dev.tenon.system.InputException;
import dev.tenon.system.Json;
import dev.tenon.system.Strings;
import dev.tenon.text.TextFile;
import dev.tenon.text.TextLines;
import dev.tenon.text.TextSplice;
import dev.tenon.text.Yaml;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Reads {@code scenarios.yaml} and validates its browser steps. It also adds and replaces scenarios
 * without changing the rest of the file.
 */
public final class ScenarioFile {
  private ScenarioFile() {}

  /** Reads the scenarios. An invalid browser step causes an error now, before anything runs. */
  public static StoredScenarios read(TargetFeature scope) {
    StoredScenarios scenarios = StoredScenarios.of(scope);
    scenarios.all().stream()
        .filter(scenario -> scenario.method() == Scenario.Method.BROWSER)
        .forEach(scenario -> steps(scope, scenario));
    return scenarios;
  }

  public static boolean isAssertion(BrowserStep step) {
    return step.action().name().startsWith("EXPECT");
  }

  static List<BrowserStep> steps(TargetFeature scope, Scenario scenario) {
    var steps = new ArrayList<BrowserStep>();
    for (String line : scenario.steps()) {
      try {
        steps.add(BrowserStep.parse(line));
      } catch (IllegalArgumentException wrong) {
        throw refusal(scope, scenario, line, String.valueOf(wrong.getMessage()));
      }
      steps.get(steps.size() - 1).problems().stream()
          .findFirst()
          .ifPresent(
              problem -> {
                throw refusal(scope, scenario, line, problem);
              });
    }
    BrowserStep.problems(steps).stream()
        .findFirst()
        .ifPresent(
            problem -> {
              throw refusal(scope, scenario, scenario.steps().get(steps.size() - 1), problem);
            });
    return steps;
  }

  private static InputException refusal(
      TargetFeature scope, Scenario scenario, String step, String cause) {
    Path file = scope.document(StoredScenarios.FILE);
    String name = scope.project().displayPath(file);
    return new InputException(
        ErrorCode.BAD_STEP,
        name,
        Yaml.parse(TextFile.read(file, name).content(), name, 1)
            .section("scenarios")
            .section(scenario.id())
            .line("browser"),
        scenario.id() + " cannot run the step " + Strings.codeSpan(step) + ": " + cause,
        "correct the step. YAML needs quotes around a step that contains ` #` or `: `");
  }

  public static void add(TargetFeature scope, AppServerConfig server, List<Scenario> added) {
    Path file = scope.document(StoredScenarios.FILE);
    String name = scope.project().displayPath(file);
    TextFile old =
        Files.exists(file)
            ? TextFile.read(file, name)
            : TextFile.of("tenon: " + FormatVersion.CURRENT + "\n");
    String end = TextLines.lineEndOf(old.content());
    var lines = new ArrayList<>(old.content().lines().toList());
    Yaml yaml = Yaml.parse(old.content(), name, 1);
    int heading =
        IntStream.range(0, lines.size())
            .filter(at -> lines.get(at).matches("scenarios\\s*:\\s*(?:#.*)?"))
            .findFirst()
            .orElse(lines.size());
    if (heading == lines.size() && yaml.keys().contains("scenarios")) {
      throw new InputException(
          ErrorCode.BAD_VALUE,
          name,
          yaml.line("scenarios"),
          "scenarios can only be added if `scenarios:` is on a line of its own",
          "write each scenario on lines of its own below it");
    }
    if (heading == lines.size()) {
      lines.add("scenarios:");
    }
    List<String> block =
        lines.stream().skip(heading + 1L).takeWhile(line -> line.matches("|[\\s#].*")).toList();
    String indent =
        block.stream()
            .filter(line -> line.matches(" +[^#\\s].*"))
            .map(line -> line.replaceFirst("\\S.*", ""))
            .findFirst()
            .orElse("  ");
    lines.addAll(
        heading + 1 + block.size(),
        added.stream().flatMap(ScenarioFile::toYamlLines).map(line -> indent + line).toList());
    lines.addAll(
        heading,
        Stream.of(Map.entry("server", server.command()), Map.entry("url", server.url()))
            .filter(
                setting -> !setting.getValue().isEmpty() && !yaml.keys().contains(setting.getKey()))
            .map(setting -> setting.getKey() + ": " + scalar(setting.getValue()))
            .toList());
    old.withContent(
            scope
                .project()
                .environment()
                .secrets()
                .replaceWithVariables(String.join(end, lines) + end))
        .write(file, name);
  }

  /**
   * Replaces or removes a scenario that {@link #add} wrote, and leaves {@code note} as a comment in
   * its place. Returns false if the scenario's layout in the file is not recognised.
   */
  public static boolean replace(
      TargetFeature scope, String id, Optional<Scenario> replacement, String note) {
    Path file = scope.document(StoredScenarios.FILE);
    String name = scope.project().displayPath(file);
    TextFile old = TextFile.read(file, name);
    Matcher block =
        Pattern.compile("(?m)^( +)" + Pattern.quote(id) + ":(\\r?\\n)(?:\\1 .*+\\R?)*+")
            .matcher(old.content());
    if (!block.find()) {
      return false;
    }
    String lines =
        Stream.concat(
                Stream.of("# " + Strings.oneLine(note)),
                replacement.stream().flatMap(ScenarioFile::toYamlLines))
            .map(line -> block.group(1) + line + block.group(2))
            .collect(joining());
    old.withContent(
            TextSplice.apply(
                old.content(),
                List.of(
                    new TextSplice(
                        block.start(),
                        block.end(),
                        scope.project().environment().secrets().replaceWithVariables(lines)))))
        .write(file, name);
    return true;
  }

  private static Stream<String> toYamlLines(Scenario scenario) {
    var lines =
        new ArrayList<>(
            List.of(
                "title: " + scalar(scenario.title()),
                "case: " + EnumNames.lowerCaseName(scenario.kind())));
    if (!scenario.covers().isEmpty()) {
      lines.add(
          "covers: "
              + scenario.covers().stream()
                  .map(ScenarioFile::scalar)
                  .collect(joining(", ", "[", "]")));
    }
    if (scenario.critical()) {
      lines.add("critical: true");
    }
    lines.add(EnumNames.lowerCaseName(scenario.method()) + ":");
    scenario.steps().forEach(step -> lines.add("  - " + scalar(step)));
    if (!scenario.data().isEmpty()) {
      lines.add("data:");
      scenario.data().forEach(value -> lines.add("  - " + scalar(value)));
    }
    lines.add("expected: " + scalar(scenario.expected()));
    return Stream.concat(Stream.of(scenario.id() + ":"), lines.stream().map(line -> "  " + line));
  }

  // A JSON string is also valid YAML, and it can contain line breaks.
  private static String scalar(String text) {
    if (text.matches("[^\\p{Cc}\\p{Zl}\\p{Zp}]*")) {
      return Yaml.scalar(text);
    }
    String member = new Json().put("", text).toString();
    return member.substring("{\"\":".length(), member.length() - 1);
  }
}
