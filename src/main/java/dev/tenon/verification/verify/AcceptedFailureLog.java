package dev.tenon.verification.verify;

import dev.tenon.feature.TargetFeature;
import dev.tenon.project.decisions.DecisionFile;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.InputException;
import dev.tenon.system.Strings;
import dev.tenon.text.markdown.MarkdownEscaper;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Reads and writes {@code known-issues.md}, which lists the failures that the user has accepted.
 * The user withdraws an acceptance by deleting its line.
 */
record AcceptedFailureLog(TargetFeature scope) {
  /**
   * The pattern for a failure's id. A requirement's id may begin with an area: {@code cart/total}.
   */
  static final String ID = "([\\p{L}\\p{N}_./-]*[\\p{L}\\p{N}_])";

  private static final Pattern LINE = Pattern.compile("(?m)^[-*+]\\h+\\**" + ID + "[*:]*\\h+(.*)$");

  /** Returns the description of each known issue, by id. */
  Map<String, String> all() {
    var all = new TreeMap<String, String>(String.CASE_INSENSITIVE_ORDER);
    LINE.matcher(file().content())
        .results()
        .forEach(line -> all.put(line.group(1), line.group(2).strip()));
    return all;
  }

  /** Returns the failures that are not known issues. */
  List<VerificationFailure> unacceptedFailures(VerificationEvidence evidence) {
    Map<String, String> known = all();
    return VerificationFailure.findAll(evidence, scope.plan()).stream()
        .filter(failure -> !known.containsKey(failure.id()))
        .toList();
  }

  /** Adds the failures that {@code --accept} names. */
  void accept(VerificationEvidence evidence, VerifyOptions options) {
    List<VerificationFailure> failures = VerificationFailure.findAll(evidence, scope.plan());
    List<String> ids =
        Stream.concat(
                failures.stream().map(VerificationFailure::id),
                evidence.expectations().stream().map(judged -> judged.change().id()))
            .distinct()
            .toList();
    for (String id : options.accept()) {
      if (evidence.expectations().stream().anyMatch(judged -> judged.change().isNamed(id))) {
        continue;
      }
      add(
          VerificationFailure.findByName(id, failures)
              .orElseThrow(
                  () ->
                      new InputException(
                          ErrorCode.USAGE,
                          id + " is not a failure, so it cannot be accepted",
                          ids.isEmpty()
                              ? "leave --accept out"
                              : "name one of: " + Strings.list(ids))),
          options.reason());
    }
  }

  void add(VerificationFailure failure, String reason) {
    if (!all().containsKey(failure.id())) {
      String line =
          "- "
              + MarkdownEscaper.escape(
                  failure.label().replaceFirst("\\.?$", ".")
                      + " Accepted"
                      + (reason.isBlank() ? "." : ": " + reason));
      file().append(line);
    }
  }

  private DecisionFile file() {
    return new DecisionFile(scope.project(), scope.document("known-issues.md"), "# Known issues");
  }
}
