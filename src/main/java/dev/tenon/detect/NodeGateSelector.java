package dev.tenon.detect;

import static java.util.stream.Collectors.joining;

import dev.tenon.system.SafeNames;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.MatchResult;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Chooses the gates for one {@code package.json}. It prefers the scripts that CI runs, falls back
 * on scripts with the usual names, and leaves out a script that another gate already runs.
 */
final class NodeGateSelector {
  private static final String MANAGER = "(?:npm|pnpm|yarn|bun)";
  private static final String ALL_MEMBERS = "(?:-r|--recursive|-ws|--workspaces)";
  private static final String SCRIPT_CALL =
      MANAGER
          + "(?: (?:-s|--silent))?(?: run(?:-script)?)?(?: --if-present)? ([\\w:.-]+)(?: -(?!w\\b|ws\\b|-workspace|-filter|r\\b)\\S*)*";
  private static final String PROGRAM_CALL = "(?:npx|bunx|(?:pnpm|yarn)(?: exec)?) ";

  private final BuildUnit buildUnit;
  private final BuildDetectionFolder folder;
  private final String tool;
  private final NodeGateScriptSelector scripts;
  private final List<BuildDetectionFolder> members;
  private final List<BuildDetectionFolder> sideMembers;

  /** {@code isSide} tests whether a folder belongs to a side project. */
  NodeGateSelector(BuildUnit buildUnit, Predicate<String> isSide) {
    this.buildUnit = buildUnit;
    this.folder = buildUnit.folder;
    this.tool = buildUnit.tool;
    this.scripts = new NodeGateScriptSelector(folder);
    Map<Boolean, List<BuildDetectionFolder>> all =
        NodeBuildDetector.workspaceMembers(folder).stream()
            .collect(Collectors.partitioningBy(member -> isSide.test(member.path())));
    this.members = all.getOrDefault(false, List.of());
    this.sideMembers = all.getOrDefault(true, List.of());
  }

  void offerGates() {
    var chosen = new LinkedHashMap<String, DetectedCommandPurpose>();
    folder
        .ciCommands(SCRIPT_CALL)
        .map(call -> call.group(1))
        // `npm ci` installs packages; it does not run a script named `ci`.
        .filter(
            name ->
                scripts.has(name)
                    && (!name.equals("ci")
                        || folder.firstCiCommand(MANAGER + " run ci\\b.*").isPresent()))
        .forEach(
            name ->
                GateScriptSuitability.purposeOf(name, scripts.expandedText(name))
                    .filter(purpose -> scripts.whyUnsuitable(purpose, name).isEmpty())
                    .ifPresent(purpose -> chosen.put(name, purpose)));
    Set<String> inCi = Set.copyOf(chosen.keySet());
    offerPrograms(chosen.values());
    for (DetectedCommandPurpose purpose : DetectedCommandPurpose.values()) {
      if (purpose.isGate()
          && !chosen.containsValue(purpose)
          && !buildUnit.fromCi.contains(purpose)) {
        String name = NodeGateScriptSelector.usualNames(purpose).get(0);
        if (folder
            .firstCiCommand(MANAGER + "(?=.* " + ALL_MEMBERS + "(?: |$)).* " + name + "(?: .*)?")
            .isPresent()) {
          buildUnit.offerFromCi(purpose, commandForAllMembers(purpose));
        }
        if (!buildUnit.fromCi.contains(purpose)) {
          scripts
              .findUsualScript(purpose)
              .ifPresentOrElse(
                  usual -> chosen.put(usual, purpose),
                  () -> buildUnit.offer(purpose, commandForAllMembers(purpose)));
        }
      }
    }
    Set<DetectedCommandPurpose> purposes = Set.copyOf(chosen.values());
    for (String name : List.copyOf(chosen.keySet())) {
      // Drop a script that another chosen script includes. The other script must be sure to stay:
      // one that CI does not run may be dropped later, unless it runs the tests.
      if (chosen.keySet().stream()
          .anyMatch(
              other ->
                  !other.equals(name)
                      && scripts.includes(other, name)
                      && (inCi.contains(other)
                          || (!inCi.contains(name)
                              && chosen.get(other) == DetectedCommandPurpose.TEST)))) {
        chosen.remove(name);
      }
    }
    chosen.forEach(
        (name, purpose) -> {
          Optional<String> command =
              withoutSideProjects(name).map(text -> text + checkOnlyOptions(name));
          var unused =
              inCi.contains(name)
                  ? buildUnit.offerFromCi(purpose, command)
                  : buildUnit.offer(purpose, command);
        });
    purposes.stream()
        .filter(purpose -> !buildUnit.commands.containsKey(purpose))
        .forEach(buildUnit::skipPurposes);
    buildUnit.offerIf(
        tool.equals("bun") && members.isEmpty() && !scripts.has("test") && scripts.hasTests(),
        DetectedCommandPurpose.TEST,
        "bun test");
  }

  /**
   * Returns the options, such as {@code --check}, that CI passes to a script to make it only check
   * files. Without them, the script might rewrite the files.
   */
  private String checkOnlyOptions(String name) {
    String options =
        folder
            .ciCommands(SCRIPT_CALL)
            .filter(call -> call.group(1).equals(name))
            .flatMap(call -> Stream.of(call.group().split(" ")))
            .filter(
                word -> word.matches("--(?:check|list-different|no-fix|noEmit|max-warnings=\\d+)"))
            .distinct()
            .map(" "::concat)
            .collect(joining());
    return (tool.equals("npm") && !options.isEmpty() ? " --" : "") + options;
  }

  /** Suggests the programs that CI calls directly, for the purposes that CI runs no script for. */
  private void offerPrograms(Collection<DetectedCommandPurpose> taken) {
    for (DetectedCommandPurpose purpose :
        List.of(
            DetectedCommandPurpose.LINT,
            DetectedCommandPurpose.TYPES,
            DetectedCommandPurpose.TEST)) {
      String call =
          switch (purpose) {
            case LINT -> PROGRAM_CALL + "(?:eslint|prettier|biome|oxlint) .*";
            case TYPES -> PROGRAM_CALL + "(?:vue-)?tsc(?: .*)? --noEmit.*";
            default ->
                PROGRAM_CALL
                    + "(?:vitest run|jest|mocha)(?: [\\w/.*]+)*|node --test(?: [\\w/.*]+)*";
          };
      if (!taken.contains(purpose)) {
        folder
            .ciCommands(call)
            .map(MatchResult::group)
            .filter(command -> GateScriptSuitability.whyUnsuitable(purpose, command).isEmpty())
            .forEach(command -> buildUnit.offerFromCi(purpose, Optional.of(command)));
      }
    }
  }

  /**
   * Returns the command for a script. A script that only runs the script of the same name in all
   * workspace members would also run in side projects, so the command then excludes those members.
   * It is empty if no member is left.
   */
  private Optional<String> withoutSideProjects(String name) {
    String command = scripts.command(name, tool);
    List<BuildDetectionFolder> reached =
        sideMembers.stream()
            .filter(member -> new NodeGateScriptSelector(member).has(name))
            .toList();
    String text = scripts.text(name);
    if (reached.isEmpty()
        || text.matches(".*(?:[&|;]|--filter).*")
        || !List.of(text.split(" ")).contains(name)) {
      return Optional.of(command);
    }
    if (text.startsWith("turbo ")) {
      return Optional.of(
          command
              + (tool.equals("npm") ? " --" : "")
              + reached.stream()
                  .map(
                      member ->
                          " " + SafeNames.shellQuote("--filter=!./" + relative(member.path())))
                  .collect(joining()));
    }
    if (!text.matches("(?:npm|pnpm)(?: .*)? " + ALL_MEMBERS + "(?: .*)?")) {
      return Optional.of(command);
    }
    return Optional.of(commandForProductMembers(name))
        .filter(
            unused ->
                members.stream().anyMatch(member -> new NodeGateScriptSelector(member).has(name)));
  }

  /**
   * Returns one command that runs a purpose's script in all workspace members. It is empty unless
   * the package manager has such a command and each member's script can be a gate unchanged.
   */
  private Optional<String> commandForAllMembers(DetectedCommandPurpose purpose) {
    String name = NodeGateScriptSelector.usualNames(purpose).get(0);
    List<NodeGateScriptSelector> membersWithScript =
        members.stream()
            .map(NodeGateScriptSelector::new)
            .filter(
                member -> NodeGateScriptSelector.usualNames(purpose).stream().anyMatch(member::has))
            .toList();
    if (membersWithScript.isEmpty()
        || !tool.matches("npm|pnpm")
        || !membersWithScript.stream()
            .allMatch(
                member ->
                    member
                        .gateCommand(purpose, tool)
                        .equals(Optional.of(NodeGateScriptSelector.runCommand(tool, name))))) {
      return Optional.empty();
    }
    if (sideMembers.stream().anyMatch(member -> new NodeGateScriptSelector(member).has(name))) {
      return Optional.of(commandForProductMembers(name));
    }
    return Optional.of(
        tool.equals("npm")
            ? "npm run " + name + " --workspaces --if-present"
            : "pnpm -r run " + name);
  }

  /**
   * Returns a command that runs a script only in the product's workspace members. It names their
   * parent folders where possible, so that packages that are added later are covered too.
   */
  private String commandForProductMembers(String name) {
    boolean npm = tool.equals("npm");
    String selection =
        members.stream()
            .map(
                member -> {
                  String parent = ProjectTree.parent(member.path());
                  boolean alone =
                      parent.equals(folder.path())
                          || sideMembers.stream()
                              .anyMatch(side -> side.path().startsWith(parent + "/"));
                  return "./"
                      + (alone ? relative(member.path()) : relative(parent) + (npm ? "" : "/*"));
                })
            .distinct()
            .map(path -> (npm ? " -w " : " --filter ") + SafeNames.shellQuote(path))
            .collect(joining());
    return npm
        ? "npm run " + name + selection + " --if-present"
        : "pnpm" + selection + " run " + name;
  }

  private String relative(String path) {
    return path.substring(folder.pathOf("").length());
  }
}
