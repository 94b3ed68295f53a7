package dev.tenon.verification.verify;

import static java.util.stream.Collectors.joining;

import dev.tenon.git.CommitIdAbbreviator;
import dev.tenon.model.Requirement;
import dev.tenon.system.EnumNames;
import dev.tenon.system.Strings;
import dev.tenon.text.Yaml;
import dev.tenon.text.markdown.FrontMatter;
import dev.tenon.text.markdown.MarkdownBuilder;
import dev.tenon.text.markdown.MarkdownEscaper;
import dev.tenon.text.markdown.MarkdownSections;
import dev.tenon.verification.findings.ReviewFinding;
import dev.tenon.verification.scenario.ScenarioResult;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Renders {@code verify.md} and the feedback for a branch's author. The files contain no
 * timestamps, so the same evidence always gives the same text.
 */
record VerificationMarkdownRenderer(
    VerificationResult verificationResult,
    List<ConstraintEvidence> constraints,
    String requirementsDigest) {
  String report() {
    VerificationEvidence evidence = verificationResult.evidence();
    ImplementationCompleteness completeness = evidence.completeness();
    var page =
        new StringBuilder(
            FrontMatter.OPENING
                + "verdict: "
                + evidence.verdict()
                + "\ncommit: '"
                + evidence.commit()
                + "'\n");
    // The digests let any clone tell whether the verdict still holds, even after a squash.
    page.append("code: '" + evidence.present().code() + "'\n");
    page.append("requirements: '" + requirementsDigest + "'\n");
    if (!completeness.withState(ImplementationCompleteness.State.MISSING).isEmpty()) {
      page.append(
          completeness.withState(ImplementationCompleteness.State.MISSING).stream()
              .map(missing -> Yaml.scalar(missing.id()))
              .collect(joining(", ", "missing: [", "]\n")));
    }
    page.append("---\n# Verification of ")
        .append(MarkdownEscaper.escape(verificationResult.title()))
        .append("\n\n")
        .append(verdict());
    section(
        page,
        "Requirements",
        (evidence.source().isEmpty() ? "" : "From " + Strings.codeSpan(evidence.source()) + ".\n\n")
            + MarkdownBuilder.table(
                List.of("Id", "Requirement", "In the code", "Scenarios"),
                completeness.requirements().stream()
                    .map(
                        requirement ->
                            List.of(
                                requirement.id(),
                                requirement.text(),
                                (EnumNames.lowerCaseName(requirement.state())
                                        + " "
                                        + Strings.codeSpans(requirement.places()))
                                    .strip(),
                                evidence.scenarios().stream()
                                    .filter(
                                        result ->
                                            Requirement.isCovered(
                                                requirement.id(), result.scenario().covers()))
                                    .map(
                                        result ->
                                            result.scenario().id()
                                                + " "
                                                + EnumNames.lowerCaseName(result.outcome()))
                                    .collect(joining(", "))))));
    section(
        page,
        "Constraints",
        MarkdownBuilder.table(
            List.of("Id", "Constraint", "Requirements", "Scenarios"),
            constraints.stream().map(ConstraintEvidence::tableRow)));
    section(
        page,
        "Checks and gates",
        MarkdownBuilder.table(
            List.of("Of", "Command", "Result"),
            evidence.proofs().stream()
                .map(
                    checkResult ->
                        List.of(
                            checkResult.kind() == VerificationCheckResult.Kind.GATE
                                ? "gate"
                                : checkResult.id(),
                            Strings.oneLineCodeSpan(checkResult.command()),
                            (checkResult.passed()
                                    ? "passed"
                                    : checkResult.waived() ? "waived" : "failed")
                                + (checkResult.isWeak()
                                    ? ", weak: " + checkResult.weakness()
                                    : "")))));
    section(
        page,
        "Scenarios",
        MarkdownBuilder.table(
            List.of("Id", "Scenario", "Case", "By", "Result"),
            evidence.scenarios().stream()
                .map(
                    result ->
                        List.of(
                            result.scenario().id(),
                            result.scenario().title()
                                + (result.scenario().critical() ? " (critical)" : ""),
                            EnumNames.lowerCaseName(result.scenario().kind()),
                            result.byHand() ? "hand" : EnumNames.lowerCaseName(result.method()),
                            EnumNames.lowerCaseName(result.outcome())
                                + (result.outcome() == ScenarioResult.Outcome.FAILED
                                        || result.observations().isEmpty()
                                    ? ""
                                    : ". " + Strings.head(result.observations(), 300))))));
    section(
        page,
        "Earlier features",
        MarkdownBuilder.table(
            List.of("Id", "What", "Result"),
            evidence.earlier().stream()
                .map(
                    check ->
                        List.of(
                            check.id(),
                            check.label(),
                            EnumNames.lowerCaseName(check.result())
                                + (check.failed() || check.detail().isEmpty()
                                    ? ""
                                    : ". " + Strings.head(check.detail(), 300))))));
    section(page, "Failures", failures());
    section(page, "Fixes", fixes());
    section(
        page,
        "Files",
        list(
            Stream.of(
                    Map.entry("Planned but missing: ", completeness.missingFiles()),
                    Map.entry("Changed but not planned: ", completeness.unplannedFiles()))
                .filter(files -> !files.getValue().isEmpty())
                .map(files -> files.getKey() + Strings.codeSpans(files.getValue()))));
    section(
        page,
        "Open findings of the review",
        list(evidence.findings().stream().map(ReviewFinding::label)));
    return page.toString();
  }

  String feedback() {
    VerificationEvidence evidence = verificationResult.evidence();
    var page =
        new StringBuilder(
            "# Feedback on "
                + MarkdownEscaper.escape(
                    verificationResult.title()
                        + (verificationResult.authors().isEmpty()
                            ? ""
                            : ", for " + Strings.list(verificationResult.authors())))
                + "\n\n"
                + verdict());
    section(
        page,
        "What works",
        list(
            Stream.concat(
                evidence.completeness().withState(ImplementationCompleteness.State.FOUND).stream()
                    .filter(
                        found ->
                            evidence.scenariosWith(ScenarioResult.Outcome.FAILED).stream()
                                .noneMatch(
                                    result ->
                                        Requirement.isCovered(
                                            found.id(), result.scenario().covers())))
                    .map(
                        found ->
                            found.id()
                                + " "
                                + found.text()
                                + " ("
                                + Strings.codeSpans(found.places())
                                + ")"),
                evidence.scenariosWith(ScenarioResult.Outcome.PASSED).stream()
                    .map(result -> result.scenario().label()))));
    section(page, "What needs work", failures());
    section(page, "Fixes that were tried", fixes());
    section(
        page,
        "Not tried",
        list(
            evidence.scenarios().stream()
                .filter(
                    result ->
                        result.outcome() == ScenarioResult.Outcome.OPEN
                            || result.outcome() == ScenarioResult.Outcome.SKIPPED)
                .map(result -> result.scenario().label())));
    return page.append(
            verificationResult.failures().isEmpty()
                ? ""
                : "\nRun `tenon verify` on this branch to check everything again.\n")
        .toString();
  }

  private String verdict() {
    VerificationEvidence evidence = verificationResult.evidence();
    return Stream.concat(
            Stream.of(
                "**"
                    + (evidence.ready() ? "Ready" : "Not ready")
                    + "** at "
                    + Strings.codeSpan(CommitIdAbbreviator.forDocument(evidence.commit()))
                    + ".",
                list(evidence.reasons().stream())),
            evidence.caveats().stream().map(MarkdownEscaper::escape))
        .filter(part -> !part.isEmpty())
        .collect(joining("\n\n", "", "\n"));
  }

  private String failures() {
    return verificationResult.failures().stream()
        .map(
            failure ->
                Stream.of(
                        "### " + MarkdownEscaper.escape(failure.id() + " " + failure.title()),
                        verificationResult.known().containsKey(failure.id())
                            ? "This is a known issue."
                            : verificationResult.regressions().contains(failure.id())
                                ? "It passed before the fixes."
                                : "",
                        failure.expected().isEmpty()
                            ? ""
                            : "Expected: " + MarkdownEscaper.escape(failure.expected()),
                        failure.found().isEmpty()
                            ? ""
                            : Strings.codeBlock(Strings.printable(failure.found())),
                        failure.scenarios().stream()
                            .map(
                                scenario ->
                                    "The steps of "
                                        + scenario.id()
                                        + ":\n\n"
                                        + Strings.codeBlock(
                                            Stream.concat(
                                                    scenario.steps().stream(),
                                                    scenario.data().stream())
                                                .collect(joining("\n"))))
                            .collect(joining("\n\n")))
                    .filter(part -> !part.isEmpty())
                    .collect(joining("\n\n")))
        .collect(joining("\n\n"));
  }

  private String fixes() {
    return list(
        verificationResult.fixes().stream()
            .map(
                fix ->
                    fix.task()
                        + " for "
                        + fix.failure()
                        + (fix.commit().isEmpty()
                            ? (fix.needless() ? " was not needed: " : " did not land: ")
                                + fix.reason()
                            : " landed as "
                                + Strings.codeSpan(
                                    CommitIdAbbreviator.forDocument(fix.commit())))));
  }

  private static void section(StringBuilder page, String heading, String body) {
    if (!body.isBlank()) {
      page.append("\n## ").append(heading).append("\n\n").append(body.strip()).append('\n');
    }
  }

  private static String list(Stream<String> items) {
    return MarkdownSections.list(items.map(MarkdownEscaper::escape));
  }
}
