package dev.tenon.detect;

import static java.util.stream.Collectors.joining;

import dev.tenon.system.Strings;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Detects Maven builds. A parent build also covers its modules. */
final class MavenBuildDetector implements BuildDetector {
  private static final String LINTERS =
      "(?:spotless|checkstyle|fmt|ktlint):check|(?:formatter|spring-javaformat):validate";
  private static final Pattern SKIPS_TESTS =
      Pattern.compile("-D ?(?:skipTests|maven\\.test\\.skip)(?!=false)");

  @Override
  public Optional<BuildUnit> read(BuildDetectionFolder folder) {
    if (!folder.has("pom.xml")) {
      return Optional.empty();
    }
    String pom = folder.text("pom.xml").replaceAll("(?s)<!--.*?-->", "");
    String mvn = folder.wrapperOrProgram("mvnw", "mvn") + " -B ";
    boolean hasModules = pom.contains("<module>");
    var buildUnit =
        new BuildUnit(folder, "jvm", "Maven")
            .coverAllSubfolders(hasModules)
            .addDependencies(
                Pattern.compile("<(?:artifact|group)Id>\\s*([^<\\s]+)")
                    .matcher(pom)
                    .results()
                    .map(found -> found.group(1))
                    .toList());
    buildUnit.description =
        folder.findInFile("pom.xml", "<description>([^<$]*)</").stream().findFirst().orElse("");
    List<String> inCi = goalsInCi(folder, pom);
    Optional<String> phase =
        Stream.of("verify", "package", "test").filter(inCi::contains).findFirst();
    Stream<String> linters =
        phase.isPresent()
            ? inCi.stream().filter(goal -> goal.matches(LINTERS)).distinct()
            : Stream.of(
                buildUnit.uses("spotless-maven-plugin") ? "spotless:check" : "",
                buildUnit.uses("maven-checkstyle-plugin") ? "checkstyle:check" : "");
    // Each Maven call compiles everything, so a single call lints, builds and tests.
    String gate =
        mvn + Strings.oneLine(linters.collect(joining(" ")) + " " + phase.orElse("package"));
    return Optional.of(
        buildUnit
            .skipPurposes(DetectedCommandPurpose.LINT, DetectedCommandPurpose.BUILD)
            .offer(DetectedCommandPurpose.TEST, gate)
            .offerFromCi(DetectedCommandPurpose.TEST, phase.map(unused -> gate))
            .offerIf(
                !hasModules
                    && TechnologyCatalog.usesWebFramework(buildUnit)
                    && buildUnit.uses("spring-boot-maven-plugin"),
                DetectedCommandPurpose.SERVE,
                "SERVER_PORT=$PORT " + mvn + "spring-boot:run")
            .offerIf(
                !hasModules && buildUnit.uses("quarkus-maven-plugin"),
                DetectedCommandPurpose.SERVE,
                mvn + "quarkus:dev -Dquarkus.http.port=$PORT"));
  }

  /**
   * Returns the Maven goals that CI runs. {@code install} and {@code deploy} write outside the
   * project, so they are replaced with {@code verify}.
   */
  private static List<String> goalsInCi(BuildDetectionFolder folder, String pom) {
    String byDefault =
        Pattern.compile("<defaultGoal>([^<]*)")
            .matcher(pom)
            .results()
            .map(found -> found.group(1))
            .findFirst()
            .orElse("");
    return folder
        .ciCommands("(?:mvn|(?:sh )?(?:\\./)?mvnw)((?: .*)?)")
        .map(call -> call.group(1))
        .map(
            arguments -> arguments.matches("(?: -\\S+)*") ? arguments + " " + byDefault : arguments)
        .flatMap(
            arguments ->
                Stream.of(arguments.split("\\s+"))
                    .filter(word -> word.contains(":") || !SKIPS_TESTS.matcher(arguments).find()))
        .map(goal -> goal.matches("install|deploy") ? "verify" : goal)
        .toList();
  }
}
