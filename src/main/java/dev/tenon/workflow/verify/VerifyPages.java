package dev.tenon.workflow.verify;

import static java.util.stream.Collectors.joining;

import dev.tenon.format.own.Sections;
import dev.tenon.git.CommitId;
import dev.tenon.os.Enums;
import dev.tenon.os.FormatVersion;
import dev.tenon.os.Words;
import dev.tenon.os.Yaml;
import dev.tenon.plan.Requirement;
import dev.tenon.workflow.Prose;
import dev.tenon.workflow.document.Md;
import dev.tenon.workflow.findings.Finding;
import dev.tenon.workflow.scenario.Tried;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * {@code verify.md}, and the feedback for a branch's author. They hold no time, so equal evidence
 * gives equal files.
 */
record VerifyPages(Conclusion end) {
  String report() {
    Evidence evidence = end.evidence();
    Completeness completeness = evidence.completeness();
    var page =
        new StringBuilder(
            "---\ntenon: "
                + FormatVersion.CURRENT
                + "\nverdict: "
                + evidence.verdict()
                + "\ncommit: '"
                + evidence.commit()
                + "'\n");
    if (!completeness.having(Completeness.State.MISSING).isEmpty()) {
      page.append(
          completeness.having(Completeness.State.MISSING).stream()
              .map(missing -> Yaml.scalar(missing.id()))
              .collect(joining(", ", "missing: [", "]\n")));
    }
    page.append("---\n# Verification of ")
        .append(Prose.written(end.title()))
        .append("\n\n")
        .append(verdict());
    section(
        page,
        "Requirements",
        (evidence.source().isEmpty() ? "" : "From " + Words.code(evidence.source()) + ".\n\n")
            + Md.table(
                List.of("Id", "Requirement", "In the code", "Scenarios"),
                completeness.requirements().stream()
                    .map(
                        requirement ->
                            List.of(
                                requirement.id(),
                                requirement.text(),
                                (Enums.word(requirement.state()) + " " + code(requirement.places()))
                                    .strip(),
                                evidence.scenarios().stream()
                                    .filter(
                                        tried ->
                                            Requirement.isCovered(
                                                requirement.id(), tried.scenario().covers()))
                                    .map(
                                        tried ->
                                            tried.scenario().id()
                                                + " "
                                                + Enums.word(tried.outcome()))
                                    .collect(joining(", "))))));
    section(
        page,
        "Checks and gates",
        Md.table(
            List.of("Of", "Command", "Result"),
            evidence.proofs().stream()
                .map(
                    proof ->
                        List.of(
                            proof.kind() == Proof.Kind.GATE ? "gate" : proof.id(),
                            Words.code(Words.oneLine(proof.command())),
                            (proof.passed() ? "passed" : proof.waived() ? "waived" : "failed")
                                + (proof.isWeak() ? ", weak: " + proof.weakness() : "")))));
    section(
        page,
        "Scenarios",
        Md.table(
            List.of("Id", "Scenario", "Case", "By", "Result"),
            evidence.scenarios().stream()
                .map(
                    tried ->
                        List.of(
                            tried.scenario().id(),
                            tried.scenario().title()
                                + (tried.scenario().critical() ? " (critical)" : ""),
                            Enums.word(tried.scenario().kind()),
                            tried.byHand() ? "hand" : Enums.word(tried.method()),
                            Enums.word(tried.outcome())
                                + (tried.outcome() == Tried.Outcome.FAILED
                                        || tried.account().isEmpty()
                                    ? ""
                                    : ". " + Words.head(tried.account(), 300))))));
    section(
        page,
        "Earlier features",
        Md.table(
            List.of("Id", "What", "Result"),
            evidence.earlier().stream()
                .map(
                    check ->
                        List.of(
                            check.id(),
                            check.label(),
                            Enums.word(check.result())
                                + (check.failed() || check.detail().isEmpty()
                                    ? ""
                                    : ". " + Words.head(check.detail(), 300))))));
    section(page, "Failures", failures());
    section(page, "Fixes", fixes());
    section(
        page,
        "Files",
        list(
            Stream.of(
                    Map.entry("Planned, and missing: ", completeness.missingFiles()),
                    Map.entry("Changed, and not planned: ", completeness.unplannedFiles()))
                .filter(files -> !files.getValue().isEmpty())
                .map(files -> files.getKey() + code(files.getValue()))));
    section(
        page,
        "Open findings of the review",
        list(evidence.findings().stream().map(Finding::label)));
    return page.toString();
  }

  String feedback() {
    Evidence evidence = end.evidence();
    var page =
        new StringBuilder(
            "# Feedback on "
                + Prose.written(
                    end.title()
                        + (end.authors().isEmpty() ? "" : ", for " + Words.list(end.authors())))
                + "\n\n"
                + verdict());
    section(
        page,
        "What works",
        list(
            Stream.concat(
                evidence.completeness().having(Completeness.State.FOUND).stream()
                    .filter(
                        found ->
                            evidence.having(Tried.Outcome.FAILED).stream()
                                .noneMatch(
                                    tried ->
                                        Requirement.isCovered(
                                            found.id(), tried.scenario().covers())))
                    .map(
                        found ->
                            found.id() + " " + found.text() + " (" + code(found.places()) + ")"),
                evidence.having(Tried.Outcome.PASSED).stream()
                    .map(tried -> tried.scenario().label()))));
    section(page, "What needs work", failures());
    section(page, "Fixes that were tried", fixes());
    section(
        page,
        "Not tried",
        list(
            evidence.scenarios().stream()
                .filter(
                    tried ->
                        tried.outcome() == Tried.Outcome.OPEN
                            || tried.outcome() == Tried.Outcome.SKIPPED)
                .map(tried -> tried.scenario().label())));
    return page.append(
            end.failures().isEmpty()
                ? ""
                : "\n`tenon verify` on this branch tries all of it again.\n")
        .toString();
  }

  private String verdict() {
    Evidence evidence = end.evidence();
    return Stream.concat(
            Stream.of(
                "**"
                    + (evidence.ready() ? "Ready" : "Not ready")
                    + "** at "
                    + Words.code(CommitId.recorded(evidence.commit()))
                    + ".",
                list(evidence.reasons().stream())),
            evidence.caveats().stream().map(Prose::written))
        .filter(part -> !part.isEmpty())
        .collect(joining("\n\n", "", "\n"));
  }

  private String failures() {
    return end.failures().stream()
        .map(
            failure ->
                Stream.of(
                        "### " + Prose.written(failure.id() + " " + failure.title()),
                        end.known().containsKey(failure.id())
                            ? "A known issue."
                            : end.regressions().contains(failure.id())
                                ? "It passed before the fixes."
                                : "",
                        failure.expected().isEmpty()
                            ? ""
                            : "Expected: " + Prose.written(failure.expected()),
                        failure.found().isEmpty()
                            ? ""
                            : Words.fenced(Words.printable(failure.found())),
                        failure.scenarios().stream()
                            .map(
                                scenario ->
                                    "The steps of "
                                        + scenario.id()
                                        + ":\n\n"
                                        + Words.fenced(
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
        end.fixes().stream()
            .map(
                fix ->
                    fix.task()
                        + " for "
                        + fix.failure()
                        + (fix.commit().isEmpty()
                            ? (fix.needless() ? " was not needed: " : " did not land: ")
                                + fix.reason()
                            : " landed as " + Words.code(CommitId.recorded(fix.commit())))));
  }

  private static void section(StringBuilder page, String heading, String body) {
    if (!body.isBlank()) {
      page.append("\n## ").append(heading).append("\n\n").append(body.strip()).append('\n');
    }
  }

  private static String list(Stream<String> items) {
    return Sections.list(items.map(Prose::written));
  }

  private static String code(List<String> texts) {
    return texts.stream().map(Words::code).collect(joining(", "));
  }
}
