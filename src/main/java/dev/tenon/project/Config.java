package dev.tenon.project;

import dev.tenon.os.Durations;
import dev.tenon.os.Text;
import dev.tenon.os.Yaml;
import dev.tenon.plan.PathSet;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The settings in {@code .tenon/config.yaml}.
 *
 * @param agents the shell command of each agent that the project defines
 * @param commitFormat a commit subject with {@code {type}}, {@code {title}} and {@code {id}}
 * @param wrap a command that agents and checks run inside, or ""
 */
public record Config(
    @Nullable String agent,
    Map<String, String> agents,
    int jobs,
    int attempts,
    Duration timeout,
    List<String> gates,
    List<String> protect,
    Worktrees worktree,
    Checks checks,
    Branches branch,
    @Nullable String commitFormat,
    String wrap) {

  /** How an attempt's worktree is made. */
  public record Worktrees(@Nullable String setup, List<String> copy, @Nullable String dir) {}

  /** How checks run. */
  public record Checks(Weak weak, boolean serial, boolean rerunAll) {}

  /** What to do about checks that pass before the work. */
  public enum Weak {
    REPORT,
    FAIL,
    OFF
  }

  /** How feature branches are made. */
  public record Branches(boolean always, @Nullable String base, @Nullable String prefix) {}

  static Config read(Path file, String name) {
    Yaml yaml = Yaml.parse(Files.exists(file) ? Text.read(file, name).content() : "", name, 1);
    Yaml worktree = yaml.section("worktree");
    Yaml checks = yaml.section("checks");
    Yaml branch = yaml.section("branch");
    return new Config(
        yaml.string("agent").orElse(null),
        agents(yaml.section("agents")),
        count(yaml, "jobs").orElse(4),
        count(yaml, "attempts").orElse(2),
        yaml.value("timeout", "a time such as 90s, 20m or 2h", Durations::parse)
            .orElse(Duration.ofMinutes(30)),
        yaml.strings("gates"),
        paths(yaml, "protect"),
        new Worktrees(
            worktree.string("setup").orElse(null),
            paths(worktree, "copy"),
            worktree.string("dir").orElse(null)),
        new Checks(
            checks.value("weak", "report, fail or off", Config::weak).orElse(Weak.REPORT),
            flag(checks, "serial"),
            checks
                .value(
                    "rerun",
                    "touched or all",
                    text -> Optional.of(text).filter(Set.of("touched", "all")::contains))
                .equals(Optional.of("all"))),
        new Branches(
            flag(branch, "always"),
            branch.string("base").orElse(null),
            branch.string("prefix").orElse(null)),
        yaml.section("commit")
            .value(
                "format",
                "a subject that holds {title}",
                text -> Optional.of(text).filter(format -> format.contains("{title}")))
            .orElse(null),
        yaml.string("wrap").orElse(""));
  }

  private static Map<String, String> agents(Yaml agents) {
    var commands = new TreeMap<String, String>();
    for (String name : agents.keys()) {
      commands.put(
          name,
          agents
              .section(name)
              .string("command")
              .orElseThrow(
                  () ->
                      agents.invalid(
                          name,
                          "the agent `" + name + "` has no `command`",
                          "add the shell command that starts it")));
    }
    return commands;
  }

  private static List<String> paths(Yaml yaml, String key) {
    for (String path : yaml.strings(key)) {
      if (!PathSet.staysInside(path)) {
        throw yaml.invalid(
            key, "`" + path + "` lies outside the project", "write a path from the project's root");
      }
    }
    return yaml.strings(key);
  }

  private static Optional<Integer> count(Yaml yaml, String key) {
    return yaml.value(
        key,
        "a whole number from 1",
        text ->
            text.matches("[1-9]\\d{0,5}") ? Optional.of(Integer.valueOf(text)) : Optional.empty());
  }

  private static boolean flag(Yaml yaml, String key) {
    return yaml.value(
            key,
            "true or false",
            text ->
                text.matches("(?i)true|false")
                    ? Optional.of(Boolean.valueOf(text))
                    : Optional.empty())
        .orElse(false);
  }

  private static Optional<Weak> weak(String text) {
    return Arrays.stream(Weak.values())
        .filter(weak -> weak.name().equalsIgnoreCase(text))
        .findFirst();
  }
}
