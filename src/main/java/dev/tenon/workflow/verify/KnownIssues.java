package dev.tenon.workflow.verify;

import dev.tenon.os.InputException;
import dev.tenon.os.Words;
import dev.tenon.workflow.Prose;
import dev.tenon.workflow.scope.DecisionFile;
import dev.tenon.workflow.scope.Subject;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The failures that the user has accepted, in {@code known-issues.md}. To take one back, they
 * delete its line.
 */
record KnownIssues(Subject subject) {
  /** A failure's id. That of a requirement may begin with its area, as in {@code cart/total}. */
  static final String ID = "([\\p{L}\\p{N}_./-]*[\\p{L}\\p{N}_])";

  private static final Pattern LINE = Pattern.compile("(?m)^[-*+]\\h+\\**" + ID + "[*:]*\\h+(.*)$");

  /** What is said of each, by its id. */
  Map<String, String> all() {
    var all = new TreeMap<String, String>(String.CASE_INSENSITIVE_ORDER);
    LINE.matcher(file().content())
        .results()
        .forEach(line -> all.put(line.group(1), line.group(2).strip()));
    return all;
  }

  /** The failures that are not among them. */
  List<Failure> open(Evidence evidence) {
    Map<String, String> known = all();
    return Failure.in(evidence, subject.plan()).stream()
        .filter(failure -> !known.containsKey(failure.id()))
        .toList();
  }

  /** Adds the failures that the flags name. */
  void accept(Evidence evidence, VerifyOptions options) {
    List<Failure> failures = Failure.in(evidence, subject.plan());
    List<String> ids =
        Stream.concat(
                failures.stream().map(Failure::id),
                evidence.expectations().stream().map(judged -> judged.change().id()))
            .distinct()
            .toList();
    for (String id : options.accept()) {
      if (evidence.expectations().stream().anyMatch(judged -> judged.change().isNamed(id))) {
        continue;
      }
      add(
          Failure.named(id, failures)
              .orElseThrow(
                  () ->
                      new InputException(
                          "usage",
                          id + " is no failure, so it cannot be accepted",
                          ids.isEmpty()
                              ? "leave --accept out"
                              : "name one of: " + Words.list(ids))),
          options.reason());
    }
  }

  void add(Failure failure, String reason) {
    if (!all().containsKey(failure.id())) {
      String line =
          "- "
              + Prose.written(
                  failure.label().replaceFirst("\\.?$", ".")
                      + " Accepted"
                      + (reason.isBlank() ? "." : ": " + reason));
      file().append(line);
    }
  }

  private DecisionFile file() {
    return new DecisionFile(subject, "known-issues.md", "# Known issues");
  }
}
