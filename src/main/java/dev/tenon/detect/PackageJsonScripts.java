package dev.tenon.detect;

import dev.tenon.system.Json;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The scripts of a {@code package.json}, and the calls between them. */
public record PackageJsonScripts(Json scripts) {
  private static final Pattern RUNNER =
      Pattern.compile("\\b(?:npm|pnpm|yarn|bun|run-[sp]|npm-run-all|concurrently)\\b([^&|;]*)");

  public static PackageJsonScripts of(String packageJson) {
    return new PackageJsonScripts(Json.parse(packageJson).orElseGet(Json::new).object("scripts"));
  }

  public boolean has(String name) {
    return !scripts.string(name).isBlank();
  }

  /**
   * Returns the scripts that the named script starts directly: its {@code pre} and {@code post}
   * scripts, and those that it calls.
   */
  public Stream<String> scriptsStartedBy(String name) {
    return Stream.concat(
        Stream.of("pre" + name, "post" + name).filter(this::has), calledIn(scripts.string(name)));
  }

  /** Returns the name and text of each script that a shell command runs, directly or indirectly. */
  public Map<String, String> scriptsReachedBy(String command) {
    var reached = new TreeMap<String, String>();
    GateScriptSuitability.reachableScripts(calledIn(command).toList(), this::scriptsStartedBy)
        .forEach(name -> reached.put(name, scripts.string(name)));
    return reached;
  }

  private Stream<String> calledIn(String command) {
    return RUNNER
        .matcher(command)
        .results()
        .flatMap(call -> Stream.of(call.group(1).replace("npm:", "").split("[\\s\"']+")))
        .flatMap(
            word ->
                word.endsWith(":*")
                    ? scripts.names().stream()
                        .filter(name -> name.startsWith(word.replace("*", "")))
                    : Stream.of(word))
        .filter(this::has);
  }
}
