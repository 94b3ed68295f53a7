package dev.tenon.detect;

import static java.util.stream.Collectors.joining;

import dev.tenon.system.FileOperations;
import dev.tenon.system.Json;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * The scripts of one {@code package.json}, judged by whether they can be gates or start a server.
 */
final class NodeGateScriptSelector {
  // These test runners watch for changes and never exit, unless CI=true is set.
  private static final Pattern NEEDS_CI =
      Pattern.compile(
          "(?m)\\b(?:react-scripts|craco|react-app-rewired) test\\b|\\bvitest\\b(?!.*\\brun\\b)");
  private static final Pattern NEEDS_TESTS =
      Pattern.compile("(?m)\\b(?:jest|vitest|mocha|react-scripts test)\\b(?!.*--passWithNoTests)");
  private static final Pattern BROWSER_TESTS =
      Pattern.compile("\\b(?:playwright test|cypress run)\\b");
  private static final Pattern ENTERS_MEMBERS =
      Pattern.compile(
          "\\b(?:turbo|lerna)\\b|\\s(?:--filter|-F|-r|--recursive|-ws?|-{0,2}workspaces?)\\b");
  private static final Pattern ANGULAR =
      Pattern.compile("(?m)\\bng test\\b(?!.*--(?:no-watch|watch[= ]false))");
  private static final Pattern SERVER =
      Pattern.compile(
          "\\b(?:vite(?! build)|next|nuxt|nuxi|astro|remix|serve|http-server|live-server|webpack-dev-server|parcel|react-scripts start|wrangler dev|server\\.[cm]?[jt]s)\\b");

  private final BuildDetectionFolder folder;
  private final Json scripts;

  NodeGateScriptSelector(BuildDetectionFolder folder) {
    this.folder = folder;
    this.scripts = folder.json("package.json").object("scripts");
  }

  /** Returns the usual script names for a purpose, the most common one first. */
  static List<String> usualNames(DetectedCommandPurpose purpose) {
    return switch (purpose) {
      case TEST -> List.of("test", "test:ci", "test:run", "test:unit");
      case LINT -> List.of("lint", "lint:check", "lint:ci");
      case TYPES -> List.of("typecheck", "type-check", "check-types");
      case BUILD -> List.of("build");
      case SETUP, SERVE -> List.of();
    };
  }

  static String runCommand(String tool, String name) {
    return tool.equals("npm") && name.equals("test") ? "npm test" : tool + " run " + name;
  }

  boolean has(String name) {
    return !scripts.string(name).isBlank();
  }

  boolean hasTests() {
    return folder.hasFileMatching(
        "(?:.*[._/-])?(?:tests?|spec|__tests__)[./].*(?<=\\.[cm]?[jt]sx?)");
  }

  boolean startsServer(String name) {
    return SERVER.matcher(expandedText(name)).find();
  }

  Optional<String> gateCommand(DetectedCommandPurpose purpose, String tool) {
    return findUsualScript(purpose).map(name -> command(name, tool));
  }

  /** Returns the name of the first script that has a usual name and can be a gate. */
  Optional<String> findUsualScript(DetectedCommandPurpose purpose) {
    return GateScriptSuitability.firstSuitable(
        folder,
        "package.json",
        usualNames(purpose).stream().filter(this::has).toList(),
        name -> whyUnsuitable(purpose, name));
  }

  /** Returns the command that runs a script once, without watching for changes. */
  String command(String name, String tool) {
    return (NEEDS_CI.matcher(expandedText(name)).find() ? "CI=true " : "")
        + runCommand(tool, name)
        + (ANGULAR.matcher(scripts.string(name)).find()
            ? (tool.equals("npm") ? " --" : "") + " --watch=false"
            : "");
  }

  String text(String name) {
    return scripts.string(name).strip();
  }

  /** Whether the script {@code outer} runs every command that the script {@code inner} runs. */
  boolean includes(String outer, String inner) {
    return GateScriptSuitability.steps(expandedText(outer))
        .containsAll(GateScriptSuitability.steps(expandedText(inner)));
  }

  Optional<String> whyUnsuitable(DetectedCommandPurpose purpose, String name) {
    String text = expandedText(name);
    String whole = text + "\n" + memberScriptText(name);
    return GateScriptSuitability.whyUnsuitable(purpose, whole)
        .or(
            () ->
                Optional.of("needs a browser and the running back end")
                    .filter(
                        unused ->
                            BROWSER_TESTS.matcher(whole).find()
                                && purpose == DetectedCommandPurpose.TEST
                                && NonProductFolders.hasBackEnd(folder.tree())))
        .or(
            () ->
                Optional.of("has no tests to run yet")
                    .filter(unused -> NEEDS_TESTS.matcher(text).find() && !hasTests()));
  }

  /**
   * Returns the text of the scripts that a script starts in workspace members. If the script names
   * no particular members, all members count.
   */
  private String memberScriptText(String name) {
    String text = expandedText(name);
    if (!ENTERS_MEMBERS.matcher(text).find()) {
      return "";
    }
    List<String> words = List.of(text.split("[\\s=\"']+"));
    List<BuildDetectionFolder> members = NodeBuildDetector.workspaceMembers(folder);
    List<BuildDetectionFolder> named =
        members.stream()
            .filter(
                member ->
                    words.contains(member.json("package.json").string("name"))
                        || words.contains(FileOperations.fileName(member.path()))
                        || words.contains(member.path()))
            .toList();
    return (named.isEmpty() ? members : named)
        .stream()
            .map(NodeGateScriptSelector::new)
            .flatMap(member -> words.stream().filter(member::has).map(member::expandedText))
            .collect(joining("\n"));
  }

  String expandedText(String name) {
    return GateScriptSuitability.expandedText(
        name, scripts::string, new PackageJsonScripts(scripts)::scriptsStartedBy);
  }
}
