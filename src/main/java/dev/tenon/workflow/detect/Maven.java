package dev.tenon.workflow.detect;

import static java.util.stream.Collectors.joining;

import dev.tenon.os.Words;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Maven, whose reactor builds the modules. */
final class Maven implements Ecosystem {
  private static final String LINTERS =
      "(?:spotless|checkstyle|fmt|ktlint):check|(?:formatter|spring-javaformat):validate";
  private static final Pattern SKIPS_TESTS =
      Pattern.compile("-D ?(?:skipTests|maven\\.test\\.skip)(?!=false)");

  @Override
  public Optional<Part> read(Folder folder) {
    if (!folder.has("pom.xml")) {
      return Optional.empty();
    }
    String pom = folder.text("pom.xml").replaceAll("(?s)<!--.*?-->", "");
    String mvn = folder.wrapper("mvnw", "mvn") + " -B ";
    boolean hasModules = pom.contains("<module>");
    var part =
        new Part(folder, "jvm", "Maven")
            .reachingAllBelow(hasModules)
            .needs(
                Pattern.compile("<(?:artifact|group)Id>\\s*([^<\\s]+)")
                    .matcher(pom)
                    .results()
                    .map(found -> found.group(1))
                    .toList());
    part.description =
        folder.matches("pom.xml", "<description>([^<$]*)</").stream().findFirst().orElse("");
    List<String> inCi = goalsInCi(folder, pom);
    Optional<String> phase =
        Stream.of("verify", "package", "test").filter(inCi::contains).findFirst();
    Stream<String> linters =
        phase.isPresent()
            ? inCi.stream().filter(goal -> goal.matches(LINTERS)).distinct()
            : Stream.of(
                part.uses("spotless-maven-plugin") ? "spotless:check" : "",
                part.uses("maven-checkstyle-plugin") ? "checkstyle:check" : "");
    // Each call of Maven compiles everything, so one call does all the jobs.
    String gate =
        mvn + Words.oneLine(linters.collect(joining(" ")) + " " + phase.orElse("package"));
    return Optional.of(
        part.without(Purpose.LINT, Purpose.BUILD)
            .offer(Purpose.TEST, gate)
            .offerFromCi(Purpose.TEST, phase.map(unused -> gate))
            .offerIf(
                !hasModules && Technologies.serves(part) && part.uses("spring-boot-maven-plugin"),
                Purpose.SERVE,
                "SERVER_PORT=$PORT " + mvn + "spring-boot:run")
            .offerIf(
                !hasModules && part.uses("quarkus-maven-plugin"),
                Purpose.SERVE,
                mvn + "quarkus:dev -Dquarkus.http.port=$PORT"));
  }

  /**
   * {@code install} and {@code deploy} write outside the project, so they count as {@code verify}.
   */
  private static List<String> goalsInCi(Folder folder, String pom) {
    String byDefault =
        Pattern.compile("<defaultGoal>([^<]*)")
            .matcher(pom)
            .results()
            .map(found -> found.group(1))
            .findFirst()
            .orElse("");
    return folder
        .inCi("(?:mvn|(?:sh )?(?:\\./)?mvnw)((?: .*)?)")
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
