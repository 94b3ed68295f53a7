package dev.tenon.detect;

import static java.util.stream.Collectors.joining;

import dev.tenon.system.FileOperations;
import dev.tenon.system.Strings;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Detects Gradle builds. The root build also covers its subprojects. */
final class GradleBuildDetector implements BuildDetector {
  @Override
  public Optional<BuildUnit> read(BuildDetectionFolder folder) {
    if (!folder.has("build.gradle", "build.gradle.kts", "settings.gradle", "settings.gradle.kts")) {
      return Optional.empty();
    }
    var buildUnit = new BuildUnit(folder, "jvm", "Gradle").coverAllSubfolders(true);
    Stream.of("build.gradle", "build.gradle.kts", "gradle/libs.versions.toml")
        .flatMap(
            file ->
                folder
                    .findInFile(file, "[\"']([\\w.-]+(?::[\\w.-]+)?)(?::[^\"'\\s]*)?[\"']")
                    .stream())
        .forEach(name -> buildUnit.addDependencies(List.of(name.split(":", -1))));
    // The Android folder of a JavaScript or Flutter app is built by that app's own tools.
    if (FileOperations.fileName(folder.path()).equals("android")
        && new BuildDetectionFolder(folder.tree(), ProjectTree.parent(folder.path()))
            .has("package.json", "pubspec.yaml")) {
      return Optional.of(buildUnit);
    }
    // Checks that run in parallel would share one daemon, and it would be killed when the check
    // that started it ends.
    String gradle = folder.wrapperOrProgram("gradlew", "gradle") + " --no-daemon ";
    List<String> inCi =
        folder
            .ciCommands(
                "(?:gradle|(?:sh )?(?:\\./)?gradlew) (?!.*(?:-x|--exclude-task) test\\b)(.*)")
            .flatMap(call -> Stream.of(call.group(1).split(" ")))
            .toList();
    boolean testedInCi = !Collections.disjoint(inCi, List.of("build", "check", "test"));
    Stream<String> tasks =
        testedInCi
            ? Stream.of("spotlessCheck", "ktlintCheck", "detekt", "assemble", "check", "build")
                .filter(inCi::contains)
            : Stream.of(
                buildUnit.uses("com.diffplug.spotless") ? "spotlessCheck" : "",
                buildUnit.uses("org.jlleitschuh.gradle.ktlint") ? "ktlintCheck" : "",
                buildUnit.uses("io.gitlab.arturbosch.detekt") ? "detekt" : "",
                "assemble");
    // All tasks go into one call, so that Gradle starts only once. The call ends in `test`, so
    // that `--tests` can be appended.
    String gate = gradle + Strings.oneLine(tasks.collect(joining(" ")) + " test");
    return Optional.of(
        buildUnit
            .skipPurposes(DetectedCommandPurpose.LINT, DetectedCommandPurpose.BUILD)
            .offer(DetectedCommandPurpose.TEST, gate)
            .offerFromCi(
                DetectedCommandPurpose.TEST, Optional.of(gate).filter(unused -> testedInCi))
            .offerIf(
                buildUnit.uses("org.springframework.boot")
                    && TechnologyCatalog.usesWebFramework(buildUnit),
                DetectedCommandPurpose.SERVE,
                "SERVER_PORT=$PORT " + gradle + "bootRun"));
  }
}
