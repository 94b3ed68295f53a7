package dev.tenon.detect;

import dev.tenon.system.SafeNames;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * Detects Go modules. {@code ./...} does not reach into a nested module, so each module gets its
 * own commands.
 */
final class GoBuildDetector implements BuildDetector {
  private static final Pattern LINT_ACTION = Pattern.compile("golangci-lint-action");
  private static final String REPORTS =
      " --?(?:cover(?:profile|mode|pkg)[= ]\\S+|cover\\b|json\\b)";

  @Override
  public Optional<BuildUnit> read(BuildDetectionFolder folder) {
    if (!folder.has("go.mod")) {
      return Optional.empty();
    }
    var buildUnit =
        new BuildUnit(folder, "go", "Go")
            .addDependencies(folder.findInFile("go.mod", "(?m)^(?:require)?\\h+(\\S+) v\\S+$"));
    List<String> programs =
        folder.find("(?:cmd/[^/]+/)?main\\.go").map(ProjectTree::parent).toList();
    boolean hasCode = folder.hasFileMatching(".*\\.go");
    return Optional.of(
        buildUnit
            .offerIf(folder.has("go.sum"), DetectedCommandPurpose.SETUP, "go mod download")
            .offerIf(
                hasCode,
                DetectedCommandPurpose.LINT,
                folder.hasFileMatching("\\.golangci\\.\\w+") ? "golangci-lint run" : "go vet ./...")
            .offerFromCi(DetectedCommandPurpose.LINT, folder.firstCiCommand("go vet \\./\\.\\.\\."))
            .offerFromCi(
                DetectedCommandPurpose.LINT,
                folder
                    .firstCiCommand("golangci-lint run(?: .*)?")
                    .or(
                        () ->
                            Optional.of("golangci-lint run")
                                .filter(
                                    unused ->
                                        folder.hasFileMatching("\\.golangci\\.\\w+")
                                            && folder.tree().ci().mentions(LINT_ACTION))))
            // `go test` also compiles the packages that have no tests, so no build gate is needed.
            .skipPurposes(DetectedCommandPurpose.BUILD)
            .offerIf(hasCode, DetectedCommandPurpose.TEST, "go test ./...")
            .offerFromCi(
                DetectedCommandPurpose.TEST,
                folder
                    .firstCiCommand(
                        "go test(?!.* -(?:bench|fuzz|run))(?: .*)? \\./\\.\\.\\.(?: .*)?")
                    .map(test -> test.replaceAll(REPORTS, "")))
            .offer(
                DetectedCommandPurpose.SERVE,
                programs.stream()
                    .filter(
                        program ->
                            programs.size() == 1
                                && (TechnologyCatalog.usesWebFramework(buildUnit)
                                    || folder
                                        .text(program.isEmpty() ? "main.go" : program + "/main.go")
                                        .contains("ListenAndServe")))
                    .findFirst()
                    .map(
                        program ->
                            "go run "
                                + SafeNames.shellQuote(program.isEmpty() ? "." : "./" + program))));
  }
}
