package dev.tenon.workflow.detect;

import dev.tenon.os.Names;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** Go modules. {@code ./...} stops at the next module, so each has commands of its own. */
final class Go implements Ecosystem {
  private static final Pattern LINT_ACTION = Pattern.compile("golangci-lint-action");
  private static final String REPORTS =
      " --?(?:cover(?:profile|mode|pkg)[= ]\\S+|cover\\b|json\\b)";

  @Override
  public Optional<Part> read(Folder folder) {
    if (!folder.has("go.mod")) {
      return Optional.empty();
    }
    var part =
        new Part(folder, "go", "Go")
            .needs(folder.matches("go.mod", "(?m)^(?:require)?\\h+(\\S+) v\\S+$"));
    List<String> programs = folder.find("(?:cmd/[^/]+/)?main\\.go").map(Tree::parent).toList();
    boolean hasCode = folder.holds(".*\\.go");
    return Optional.of(
        part.offerIf(folder.has("go.sum"), Purpose.SETUP, "go mod download")
            .offerIf(
                hasCode,
                Purpose.LINT,
                folder.holds("\\.golangci\\.\\w+") ? "golangci-lint run" : "go vet ./...")
            .offerFromCi(Purpose.LINT, folder.firstInCi("go vet \\./\\.\\.\\."))
            .offerFromCi(
                Purpose.LINT,
                folder
                    .firstInCi("golangci-lint run(?: .*)?")
                    .or(
                        () ->
                            Optional.of("golangci-lint run")
                                .filter(
                                    unused ->
                                        folder.holds("\\.golangci\\.\\w+")
                                            && folder.tree().ci().mentions(LINT_ACTION))))
            // The tests compile every package, also one that has none.
            .without(Purpose.BUILD)
            .offerIf(hasCode, Purpose.TEST, "go test ./...")
            .offerFromCi(
                Purpose.TEST,
                folder
                    .firstInCi("go test(?!.* -(?:bench|fuzz|run))(?: .*)? \\./\\.\\.\\.(?: .*)?")
                    .map(test -> test.replaceAll(REPORTS, "")))
            .offer(
                Purpose.SERVE,
                programs.stream()
                    .filter(
                        program ->
                            programs.size() == 1
                                && (Technologies.serves(part)
                                    || folder
                                        .text(program.isEmpty() ? "main.go" : program + "/main.go")
                                        .contains("ListenAndServe")))
                    .findFirst()
                    .map(
                        program ->
                            "go run " + Names.quoted(program.isEmpty() ? "." : "./" + program))));
  }
}
