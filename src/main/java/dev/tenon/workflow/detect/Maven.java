package dev.tenon.workflow.detect;

import java.util.Optional;
import java.util.regex.Pattern;

/** Maven, whose reactor builds the modules. */
final class Maven implements Ecosystem {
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
    return Optional.of(
        part.offerIf(part.uses("spotless-maven-plugin"), Purpose.LINT, mvn + "spotless:check")
            .offerIf(part.uses("maven-checkstyle-plugin"), Purpose.LINT, mvn + "checkstyle:check")
            .offer(Purpose.BUILD, mvn + "-DskipTests package")
            .offer(Purpose.TEST, mvn + "test")
            .offerIf(
                !hasModules && Technologies.serves(part) && part.uses("spring-boot-maven-plugin"),
                Purpose.SERVE,
                "SERVER_PORT=$PORT " + mvn + "spring-boot:run")
            .offerIf(
                !hasModules && part.uses("quarkus-maven-plugin"),
                Purpose.SERVE,
                mvn + "quarkus:dev -Dquarkus.http.port=$PORT"));
  }
}
