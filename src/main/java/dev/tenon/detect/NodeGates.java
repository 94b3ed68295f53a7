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
 * Chooses the gates of one {@code package.json}: what CI runs, else the usual scripts, and none
 * twice.
 */
final class NodeGates {
  private static final String MANAGER = "(?:npm|pnpm|yarn|bun)";
  private static final String ALL_MEMBERS = "(?:-r|--recursive|-ws|--workspaces)";
  private static final String SCRIPT_CALL =
      MANAGER
          + "(?: (?:-s|--silent))?(?: run(?:-script)?)?(?: --if-present)? ([\\w:.-]+)(?: -(?!w\\b|ws\\b|-workspace|-filter|r\\b)\\S*)*";
  private static final String PROGRAM_CALL = "(?:npx|bunx|(?:pnpm|yarn)(?: exec)?) ";

  private final BuildUnit buildUnit;
  private final ProjectFolder folder;
  private final String tool;
  private final NodeScripts scripts;
  private final List<ProjectFolder> members;
  private final List<ProjectFolder> sideMembers;

  /** {@code isSide} tells the folders of side projects. */
  NodeGates(BuildUnit buildUnit, Predicate<String> isSide) {
    this.buildUnit = buildUnit;
    this.folder = buildUnit.folder;
    this.tool = buildUnit.tool;
    this.scripts = new NodeScripts(folder);
    Map<Boolean, List<ProjectFolder>> all =
        NodeEcosystem.membersOf(folder).stream()
            .collect(Collectors.partitioningBy(member -> isSide.test(member.path())));
    this.members = all.getOrDefault(false, List.of());
    this.sideMembers = all.getOrDefault(true, List.of());
  }

  void offer() {
    var chosen = new LinkedHashMap<String, CommandPurpose>();
    folder
        .inCi(SCRIPT_CALL)
        .map(call -> call.group(1))
        // `npm ci` installs, whatever a script of that name does.
        .filter(
            name ->
                scripts.has(name)
                    && (!name.equals("ci")
                        || folder.firstInCi(MANAGER + " run ci\\b.*").isPresent()))
        .forEach(
            name ->
                UnsuitableScripts.purposeOf(name, scripts.expanded(name))
                    .filter(purpose -> scripts.flaw(purpose, name).isEmpty())
                    .ifPresent(purpose -> chosen.put(name, purpose)));
    Set<String> inCi = Set.copyOf(chosen.keySet());
    offerPrograms(chosen.values());
    for (CommandPurpose purpose : CommandPurpose.values()) {
      if (purpose.isGate()
          && !chosen.containsValue(purpose)
          && !buildUnit.fromCi.contains(purpose)) {
        String name = NodeScripts.names(purpose).get(0);
        if (folder
            .firstInCi(MANAGER + "(?=.* " + ALL_MEMBERS + "(?: |$)).* " + name + "(?: .*)?")
            .isPresent()) {
          buildUnit.offerFromCi(purpose, throughout(purpose));
        }
        if (!buildUnit.fromCi.contains(purpose)) {
          scripts
              .usual(purpose)
              .ifPresentOrElse(
                  usual -> chosen.put(usual, purpose),
                  () -> buildUnit.offer(purpose, throughout(purpose)));
        }
      }
    }
    Set<CommandPurpose> purposes = Set.copyOf(chosen.values());
    for (String name : List.copyOf(chosen.keySet())) {
      // A script that may be dropped later, because CI does not run it, must not stand for another.
      if (chosen.keySet().stream()
          .anyMatch(
              other ->
                  !other.equals(name)
                      && scripts.includes(other, name)
                      && (inCi.contains(other)
                          || (!inCi.contains(name) && chosen.get(other) == CommandPurpose.TEST)))) {
        chosen.remove(name);
      }
    }
    chosen.forEach(
        (name, purpose) -> {
          Optional<String> command =
              withoutSideProjects(name).map(text -> text + strictOptions(name));
          var unused =
              inCi.contains(name)
                  ? buildUnit.offerFromCi(purpose, command)
                  : buildUnit.offer(purpose, command);
        });
    purposes.stream()
        .filter(purpose -> !buildUnit.commands.containsKey(purpose))
        .forEach(buildUnit::without);
    buildUnit.offerIf(
        tool.equals("bun") && members.isEmpty() && !scripts.has("test") && scripts.hasTests(),
        CommandPurpose.TEST,
        "bun test");
  }

  /** The options with which CI has a script check files, where it might otherwise rewrite them. */
  private String strictOptions(String name) {
    String options =
        folder
            .inCi(SCRIPT_CALL)
            .filter(call -> call.group(1).equals(name))
            .flatMap(call -> Stream.of(call.group().split(" ")))
            .filter(
                word -> word.matches("--(?:check|list-different|no-fix|noEmit|max-warnings=\\d+)"))
            .distinct()
            .map(" "::concat)
            .collect(joining());
    return (tool.equals("npm") && !options.isEmpty() ? " --" : "") + options;
  }

  /** The programs that CI calls directly, for purposes that it calls no script for. */
  private void offerPrograms(Collection<CommandPurpose> taken) {
    for (CommandPurpose purpose :
        List.of(CommandPurpose.LINT, CommandPurpose.TYPES, CommandPurpose.TEST)) {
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
            .inCi(call)
            .map(MatchResult::group)
            .filter(command -> UnsuitableScripts.flaw(purpose, command).isEmpty())
            .forEach(command -> buildUnit.offerFromCi(purpose, Optional.of(command)));
      }
    }
  }

  /**
   * A script that only starts its namesake in every member would start it in the side projects too.
   */
  private Optional<String> withoutSideProjects(String name) {
    String command = scripts.command(name, tool);
    List<ProjectFolder> reached =
        sideMembers.stream().filter(member -> new NodeScripts(member).has(name)).toList();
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
                  .map(member -> " " + SafeNames.quoted("--filter=!./" + relative(member.path())))
                  .collect(joining()));
    }
    if (!text.matches("(?:npm|pnpm)(?: .*)? " + ALL_MEMBERS + "(?: .*)?")) {
      return Optional.of(command);
    }
    return Optional.of(inProductMembers(name))
        .filter(unused -> members.stream().anyMatch(member -> new NodeScripts(member).has(name)));
  }

  /**
   * One command for all members, where the tool has one and each member's script is fit as it is.
   */
  private Optional<String> throughout(CommandPurpose purpose) {
    String name = NodeScripts.names(purpose).get(0);
    List<NodeScripts> having =
        members.stream()
            .map(NodeScripts::new)
            .filter(member -> NodeScripts.names(purpose).stream().anyMatch(member::has))
            .toList();
    if (having.isEmpty()
        || !tool.matches("npm|pnpm")
        || !having.stream()
            .allMatch(
                member ->
                    member.gate(purpose, tool).equals(Optional.of(NodeScripts.run(tool, name))))) {
      return Optional.empty();
    }
    if (sideMembers.stream().anyMatch(member -> new NodeScripts(member).has(name))) {
      return Optional.of(inProductMembers(name));
    }
    return Optional.of(
        tool.equals("npm")
            ? "npm run " + name + " --workspaces --if-present"
            : "pnpm -r run " + name);
  }

  /**
   * Names whole folders of members where it can, so that a package that is added later is covered.
   */
  private String inProductMembers(String name) {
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
            .map(path -> (npm ? " -w " : " --filter ") + SafeNames.quoted(path))
            .collect(joining());
    return npm
        ? "npm run " + name + selection + " --if-present"
        : "pnpm" + selection + " run " + name;
  }

  private String relative(String path) {
    return path.substring(folder.file("").length());
  }
}
