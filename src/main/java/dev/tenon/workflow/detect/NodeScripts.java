package dev.tenon.workflow.detect;

import dev.tenon.check.PackageScripts;
import dev.tenon.os.Json;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** The scripts of one {@code package.json}. */
final class NodeScripts {
  // These watch unless they are told that nobody is there.
  private static final Pattern NEEDS_CI =
      Pattern.compile(
          "(?m)\\b(?:react-scripts|craco|react-app-rewired) test\\b|\\bvitest\\b(?!.*\\brun\\b)");
  private static final Pattern NEEDS_TESTS =
      Pattern.compile("(?m)\\b(?:jest|vitest|mocha|react-scripts test)\\b(?!.*--passWithNoTests)");
  private static final Pattern ANGULAR =
      Pattern.compile("(?m)\\bng test\\b(?!.*--(?:no-watch|watch[= ]false))");
  private static final Pattern SERVER =
      Pattern.compile(
          "\\b(?:vite(?! build)|next|nuxt|nuxi|astro|remix|serve|http-server|live-server|webpack-dev-server|parcel|react-scripts start|wrangler dev|server\\.[cm]?[jt]s)\\b");

  private final Folder folder;
  private final Json scripts;

  NodeScripts(Folder folder) {
    this.folder = folder;
    this.scripts = folder.json("package.json").object("scripts");
  }

  /** The usual names, the most usual first. */
  static List<String> names(Purpose purpose) {
    return switch (purpose) {
      case TEST -> List.of("test", "test:ci", "test:run", "test:unit");
      case LINT -> List.of("lint", "lint:check", "lint:ci");
      case TYPES -> List.of("typecheck", "type-check", "check-types");
      case BUILD -> List.of("build");
      case SETUP, SERVE -> List.of();
    };
  }

  static String run(String tool, String name) {
    return tool.equals("npm") && name.equals("test") ? "npm test" : tool + " run " + name;
  }

  boolean has(String name) {
    return !scripts.string(name).isBlank();
  }

  boolean hasTests() {
    return folder.holds("(?:.*[._/-])?(?:tests?|spec|__tests__)[./].*(?<=\\.[cm]?[jt]sx?)");
  }

  boolean serves(String name) {
    return SERVER.matcher(expanded(name)).find();
  }

  Optional<String> gate(Purpose purpose, String tool) {
    return Scripts.firstFit(
            folder,
            "package.json",
            names(purpose).stream().filter(this::has).toList(),
            name -> flaw(purpose, name))
        .map(
            name ->
                (NEEDS_CI.matcher(expanded(name)).find() ? "CI=true " : "")
                    + run(tool, name)
                    + (ANGULAR.matcher(scripts.string(name)).find()
                        ? (tool.equals("npm") ? " --" : "") + " --watch=false"
                        : ""));
  }

  private Optional<String> flaw(Purpose purpose, String name) {
    String text = expanded(name);
    return Scripts.flaw(purpose, text)
        .or(
            () ->
                Optional.of("has no tests to run yet")
                    .filter(unused -> NEEDS_TESTS.matcher(text).find() && !hasTests()));
  }

  private String expanded(String name) {
    return Scripts.expanded(name, scripts::string, new PackageScripts(scripts)::startedBy);
  }
}
