package dev.tenon.workflow.detect;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Gradle, whose root build reaches the subprojects. */
final class Gradle implements Ecosystem {
  @Override
  public Optional<Part> read(Folder folder) {
    if (!folder.has("build.gradle", "build.gradle.kts", "settings.gradle", "settings.gradle.kts")) {
      return Optional.empty();
    }
    var part = new Part(folder, "jvm", "Gradle").reachingAllBelow(true);
    Stream.of("build.gradle", "build.gradle.kts", "gradle/libs.versions.toml")
        .flatMap(
            file ->
                folder.matches(file, "[\"']([\\w.-]+(?::[\\w.-]+)?)(?::[^\"'\\s]*)?[\"']").stream())
        .forEach(name -> part.needs(List.of(name.split(":", -1))));
    // The native shell of a JavaScript or Flutter app is built by that app's own tools.
    if (Tree.name(folder.path()).equals("android")
        && new Folder(folder.tree(), Tree.parent(folder.path()))
            .has("package.json", "pubspec.yaml")) {
      return Optional.of(part);
    }
    // A daemon would be shared by side-by-side checks, and ended with the first of them.
    String gradle = folder.wrapper("gradlew", "gradle") + " --no-daemon ";
    return Optional.of(
        part.offerIf(part.uses("com.diffplug.spotless"), Purpose.LINT, gradle + "spotlessCheck")
            .offerIf(
                part.uses("org.jlleitschuh.gradle.ktlint"), Purpose.LINT, gradle + "ktlintCheck")
            .offerIf(part.uses("io.gitlab.arturbosch.detekt"), Purpose.LINT, gradle + "detekt")
            .offer(Purpose.BUILD, gradle + "assemble")
            .offer(Purpose.TEST, gradle + "test")
            .offerIf(
                part.uses("org.springframework.boot") && Technologies.serves(part),
                Purpose.SERVE,
                "SERVER_PORT=$PORT " + gradle + "bootRun"));
  }
}
