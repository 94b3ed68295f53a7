package dev.tenon.verification.expectations;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.joining;

import dev.tenon.feature.TargetFeature;
import dev.tenon.project.decisions.DecisionFile;
import dev.tenon.run.tests.ChangedTestExpectation;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.InputException;
import dev.tenon.system.StoredAs;
import dev.tenon.system.Strings;
import dev.tenon.text.markdown.MarkdownEscaper;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Reads and writes {@code changed-tests.md}, which records who accepted or rejected each change to
 * what the tests expect. The user withdraws a decision by deleting its entry.
 */
public record TestExpectationDecisionLog(TargetFeature scope) {
  public static final String FILE = "changed-tests.md";
  private static final Pattern LINE =
      Pattern.compile(
          "(?mi)^\\h*[-*+]\\h+\\**(X\\p{XDigit}+)\\**\\h+(accepted|rejected) by (the user|the review)(?: of `?(\\p{XDigit}+)`?)?:?\\h*(.*)((?:\\R\\h+[-*+] .*)*+)");
  private static final Pattern FIELD =
      Pattern.compile("(?m)^\\h+[-*+] (task|file|test): (`*) ?(.+?) ?\\2\\h*$");

  /**
   * A decision on one change. {@code commit} is the abbreviated id of the reviewed commit, or "" if
   * the user made the decision.
   */
  @StoredAs("Decision")
  public record Decision(boolean accepted, String by, String commit, String reason) {
    public String describe() {
      return (accepted ? "accepted" : "rejected") + " by " + by + ": " + reason;
    }
  }

  /** Returns the latest decision on the change. */
  public Optional<Decision> findDecision(ChangedTestExpectation change) {
    return LINE.matcher(file().content())
        .results()
        .filter(line -> line.group(1).equalsIgnoreCase(change.id()))
        .reduce((earlier, later) -> later)
        .map(
            line ->
                new Decision(
                    line.group(2).equalsIgnoreCase("accepted"),
                    line.group(3),
                    requireNonNullElse(line.group(4), ""),
                    line.group(5).strip()));
  }

  /**
   * Returns the changes in the file that explain some of the test failures in {@code whole}. A
   * fresh clone has no landing records, so this file is its only source for those changes.
   */
  List<ChangedTestExpectation> changesExplaining(ChangedTestExpectation whole) {
    var found = new LinkedHashMap<String, ChangedTestExpectation>();
    LINE.matcher(file().content())
        .results()
        .forEach(
            entry -> {
              Map<String, List<String>> fields =
                  FIELD
                      .matcher(entry.group(6))
                      .results()
                      .collect(
                          groupingBy(
                              field -> field.group(1),
                              Collectors.mapping(field -> field.group(3), Collectors.toList())));
              List<String> files = fields.getOrDefault("file", List.of());
              List<String> tests =
                  whole.tests().stream()
                      .filter(
                          test ->
                              fields
                                  .getOrDefault("test", List.of())
                                  .contains(Strings.oneLine(test)))
                      .toList();
              if (whole.tests().isEmpty()
                  ? files.stream().anyMatch(whole.files()::contains)
                  : !tests.isEmpty()) {
                found.put(
                    entry.group(1),
                    new ChangedTestExpectation(
                        entry.group(1),
                        String.join("", fields.getOrDefault("task", List.of())),
                        whole.base(),
                        whole.command(),
                        files,
                        tests,
                        whole.details()));
              }
            });
    return List.copyOf(found.values());
  }

  private boolean isAccepted(ChangedTestExpectation change) {
    return findDecision(change).filter(Decision::accepted).isPresent();
  }

  /** Accepts those of the changes that the user has named. */
  public void accept(List<String> names, List<ChangedTestExpectation> changes, String reason) {
    for (ChangedTestExpectation change : changes) {
      if (names.stream().noneMatch(change::isNamed) || isAccepted(change)) {
        continue;
      }
      if (reason.isBlank()) {
        throw new InputException(
            ErrorCode.USAGE,
            change.id()
                + " changes what the project's tests expect, and cannot be accepted without a reason",
            "add --reason, and say why the earlier tests no longer apply");
      }
      add(change, new Decision(true, "the user", "", reason));
    }
  }

  void add(ChangedTestExpectation change, Decision decision) {
    String entry =
        "- "
            + change.id()
            + (decision.accepted ? " accepted by " : " rejected by ")
            + decision.by
            + (decision.commit.isEmpty() ? "" : " of " + decision.commit)
            + ": "
            + MarkdownEscaper.escape(Strings.oneLine(decision.reason))
            + "\n"
            + field("task", change.task().isEmpty() ? List.of() : List.of(change.task()))
            + field("file", change.files())
            + field("test", change.tests());
    file().append(entry);
  }

  private static String field(String name, List<String> values) {
    return values.stream()
        .map(value -> "  - " + name + ": " + Strings.oneLineCodeSpan(value) + "\n")
        .collect(joining());
  }

  private DecisionFile file() {
    return new DecisionFile(scope.project(), scope.document(FILE), "# Changed tests");
  }
}
