package dev.tenon.detect;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Detects the usual targets of a Makefile. It never uses {@code install}, which may write outside
 * the project.
 */
final class MakeBuildDetector implements BuildDetector {
  static final String FAMILY = "make";

  private static final Pattern RULE =
      Pattern.compile("(?m)^([\\w./ -]++)::?+(?!=)(.*+)((?:\\n(?:\\t.*+|#.*+)?+)*+)");
  private static final Map<DetectedCommandPurpose, List<String>> TARGETS =
      Map.of(
          DetectedCommandPurpose.SETUP,
          List.of("deps", "setup", "bootstrap"),
          DetectedCommandPurpose.LINT,
          List.of("lint"),
          DetectedCommandPurpose.TYPES,
          List.of("typecheck"),
          DetectedCommandPurpose.BUILD,
          List.of("build", "all"),
          DetectedCommandPurpose.TEST,
          List.of("test", "tests", "check"),
          DetectedCommandPurpose.SERVE,
          List.of("serve", "dev"));

  @Override
  public Optional<BuildUnit> read(BuildDetectionFolder folder) {
    return Stream.of("GNUmakefile", "makefile", "Makefile")
        .filter(folder::has)
        .findFirst()
        .map(file -> read(folder, file));
  }

  private static BuildUnit read(BuildDetectionFolder folder, String file) {
    var recipes = new HashMap<String, String>();
    var prerequisites = new HashMap<String, String>();
    for (MatchResult rule : RULE.matcher(folder.text(file)).results().toList()) {
      String[] head = rule.group(2).replaceFirst("#.*", "").split(";", 2);
      for (String target : rule.group(1).strip().split(" +", -1)) {
        prerequisites.merge(target, head[0], (one, other) -> one + " " + other);
        recipes.merge(
            target,
            (head.length > 1 ? head[1] : "") + rule.group(3).replaceAll("(?m)^\\t[@+-]*|#.*", ""),
            String::concat);
      }
    }
    // A prerequisite without a rule in this file, such as $(OBJECTS), still counts as work, so its
    // name is used as its recipe.
    Function<String, String> expandedRecipe =
        target ->
            GateScriptSuitability.expandedText(
                target,
                name -> recipes.getOrDefault(name, name),
                name -> Stream.of(prerequisites.getOrDefault(name, "").strip().split("\\s+")));
    // Make skips a target that has the name of a folder, such as `test`, unless it is phony.
    List<String> phony = List.of(prerequisites.getOrDefault(".PHONY", "").strip().split("\\s+"));
    Function<String, String> command =
        target ->
            !phony.contains(target) && folder.hasFileMatching(Pattern.quote(target) + "/.*")
                ? "make -B " + target
                : "make " + target;
    var buildUnit = new BuildUnit(folder, FAMILY, "Make").coverAllSubfolders(true);
    for (DetectedCommandPurpose purpose : DetectedCommandPurpose.values()) {
      List<String> present =
          TARGETS.getOrDefault(purpose, List.of()).stream().filter(recipes::containsKey).toList();
      buildUnit.offer(
          purpose,
          (purpose.isGate()
                  ? GateScriptSuitability.firstSuitable(
                      folder,
                      file,
                      present,
                      target ->
                          GateScriptSuitability.whyUnsuitable(
                              purpose, expandedRecipe.apply(target)))
                  : present.stream().findFirst())
              .map(command));
    }
    for (String target :
        folder
            .ciCommands("make (?!.*-[Cf] )(.*)")
            .flatMap(call -> Stream.of(call.group(1).split(" ")))
            .distinct()
            .filter(recipes::containsKey)
            .toList()) {
      GateScriptSuitability.offerFromCi(
          buildUnit, target, expandedRecipe.apply(target), command.apply(target));
    }
    return buildUnit.offerIf(
        folder.hasFileMatching(".*\\.(?:c|cc|cpp)"), DetectedCommandPurpose.BUILD, "make");
  }
}
