package dev.tenon.feature.documents;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.tenon.feature.FeatureRequirements.Stated;
import dev.tenon.feature.RequirementWordingComparer;
import dev.tenon.feature.SpecRequirementParser;
import dev.tenon.project.PromptRenderer;
import dev.tenon.system.FileOperations;
import dev.tenon.system.InputException;
import dev.tenon.system.Strings;
import dev.tenon.text.TextLines;
import dev.tenon.text.TextReplacer;
import dev.tenon.text.TextSplice;
import dev.tenon.text.markdown.MarkdownSections;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Documents with a model's edits applied in memory. Only the quoted passages change. The edits are
 * checked against the rules that keep later steps working: a requirement keeps its id, an id is
 * never used again, and an earlier decision stays.
 */
public final class ModelDocumentEditApplier {
  private final Map<String, MarkdownDocument> before = new LinkedHashMap<>();
  private final Map<String, MarkdownDocument> after = new LinkedHashMap<>();
  private final List<String> problems = new ArrayList<>();

  /** {@code removed} has the ids of the requirements that the edits are meant to take out. */
  public ModelDocumentEditApplier(
      List<MarkdownDocument> documents, List<DocumentEdit> edits, List<String> removed) {
    documents.forEach(document -> before.put(document.projectPath(), document));
    after.putAll(before);
    edits.forEach(this::apply);
    for (MarkdownDocument edited : changed()) {
      MarkdownDocument old = requireNonNull(before.get(edited.projectPath()));
      try {
        checkDecisions(old, edited);
        checkRequirements(old, edited, removed);
        List<String> known = DocumentLinter.problemsForModel(old, List.of());
        MarkdownDocument complete = withBookkeeping(old, edited);
        DocumentLinter.problemsForModel(complete, List.of()).stream()
            .filter(problem -> !known.contains(problem))
            .forEach(problems::add);
        after.put(edited.projectPath(), complete);
      } catch (InputException unreadable) {
        problems.add(unreadable.explanation());
      }
    }
  }

  /**
   * Formats the documents for a prompt, each with the id for its next requirement if it is a spec.
   */
  public static String formatForPrompt(List<MarkdownDocument> documents) {
    return documents.stream()
        .map(
            document ->
                Strings.codeSpan(document.projectPath())
                    + (document.path().endsWith("spec.md")
                        ? ", whose next new requirement is R" + (highestNumber(document) + 1)
                        : "")
                    + ":\n"
                    + PromptRenderer.wrapAsMaterial(document.body().lines().collect(joining("\n"))))
        .collect(joining("\n\n"));
  }

  /** Returns the highest number that a requirement of this spec has ever had. */
  public static int highestNumber(MarkdownDocument spec) {
    return Stream.concat(
            requirements(spec).stream().map(Stated::id), spec.frontMatter().string("last").stream())
        .mapToInt(ModelDocumentEditApplier::number)
        .max()
        .orElse(0);
  }

  /** Returns the number in an id such as R12, or 0 if the id has another form. */
  public static int number(String id) {
    return id.matches("R\\d{1,6}") ? Integer.parseInt(id.substring(1)) : 0;
  }

  public List<String> problems() {
    return problems;
  }

  public List<MarkdownDocument> changed() {
    return after.values().stream()
        .filter(document -> !document.equals(before.get(document.projectPath())))
        .toList();
  }

  private void apply(DocumentEdit edit) {
    MarkdownDocument document = after.get(edit.path());
    if (document == null) {
      problems.add(edit.path() + " is not one of the documents that may be edited");
      return;
    }
    String body = document.body();
    String replacement =
        document.project().environment().secrets().replaceWithVariables(edit.replacement());
    var lines = new TextLines(body, edit.path());
    after.put(
        edit.path(),
        document.withBody(
            edit.old().isEmpty()
                ? TextSplice.apply(
                    body,
                    List.of(
                        TextSplice.insertAfter(
                            lines,
                            lines.count() - 1,
                            Strings.printable(replacement).lines().toList())))
                : TextReplacer.replaceOnce(
                    body,
                    edit.old(),
                    replacement,
                    problem -> problems.add(edit.path() + problem))));
  }

  private void checkDecisions(MarkdownDocument old, MarkdownDocument edited) {
    for (String heading : MarkdownSections.ofDocument(old.text()).names()) {
      // A design lists the questions that the user has answered under Constraints.
      if (heading.matches("(?i).*\\bdecisions?\\b.*")
          || (heading.equals("Constraints") && old.kind().endsWith("design"))) {
        List<String> now = edited.section(heading).lines().toList();
        old.section(heading)
            .lines()
            .filter(line -> !line.isBlank() && !now.contains(line))
            .findFirst()
            .ifPresent(
                line ->
                    problems.add(
                        old.projectPath()
                            + " must keep the earlier decision "
                            + Strings.codeSpan(Strings.head(line, 100))
                            + " as it is; add a line below it that says what applies now"));
      }
    }
  }

  private void checkRequirements(
      MarkdownDocument old, MarkdownDocument edited, List<String> removed) {
    List<Stated> earlier = requirements(old);
    List<Stated> now = requirements(edited);
    String name = old.projectPath() + ": ";
    for (Stated gone :
        earlier.stream()
            .filter(stated -> RequirementWordingComparer.find(now, stated.id()).isEmpty())
            .toList()) {
      if (removed.stream().noneMatch(gone::hasId)) {
        problems.add(name + gone.id() + " is missing; keep its id, or list it in `removed`");
      }
      sameFolder(edited)
          .filter(
              other -> SpecBuildDetailsReader.covers(other.text()).stream().anyMatch(gone::hasId))
          .forEach(
              other ->
                  problems.add(
                      other.projectPath() + " still covers " + gone.id() + ", which is removed"));
    }
    for (Stated stated : now) {
      boolean isNew = RequirementWordingComparer.find(earlier, stated.id()).isEmpty();
      if (earlier.stream()
          .noneMatch(was -> was.hasId(stated.id()) && was.text().equals(stated.text()))) {
        earlier.stream()
            .filter(was -> was.text().equals(stated.text()))
            .findFirst()
            .ifPresent(
                was ->
                    problems.add(
                        name + stated.id() + " is " + was.id() + ", and must keep that id"));
      }
      if (isNew && number(stated.id()) > 0 && number(stated.id()) <= highestNumber(old)) {
        problems.add(
            name
                + stated.id()
                + " has been used before; number new requirements from R"
                + (highestNumber(old) + 1));
      }
      if (isNew && old.path().endsWith("spec.md")) {
        checkCoverage(edited, stated);
      }
    }
  }

  /** Reports what {@link SpecCoverageCheck} would report of a new requirement once it is saved. */
  private void checkCoverage(MarkdownDocument spec, Stated added) {
    if (spec.kind().equals("spec")
        && sameFolder(spec)
            .filter(other -> other.path().getFileName().toString().startsWith("spec"))
            .noneMatch(
                other ->
                    SpecBuildDetailsReader.covers(other.text()).stream()
                        .anyMatch(added::isNamedBy))) {
      problems.add(
          spec.projectPath() + ": add " + added.id() + " to the Covers line of a component");
    }
    sameFolder(spec)
        .filter(
            other ->
                other.path().endsWith("design.md")
                    && SpecBuildDetailsReader.ids(other.body()).noneMatch(added::isNamedBy))
        .forEach(
            design ->
                problems.add(design.projectPath() + " must say which part meets " + added.id()));
  }

  private Stream<MarkdownDocument> sameFolder(MarkdownDocument document) {
    return after.values().stream()
        .filter(
            other ->
                document.path().endsWith("spec.md")
                    && other.path().startsWith(FileOperations.parent(document.path())));
  }

  /** The user approves the edits, so a contract that was approved stays so. */
  private static MarkdownDocument withBookkeeping(MarkdownDocument old, MarkdownDocument edited) {
    if (old.kind().equals("contract") && FeatureDocumentFinder.isApproved(old)) {
      return edited.with("approved", edited.digest());
    }
    int highest = Math.max(highestNumber(old), highestNumber(edited));
    return old.path().endsWith("spec.md")
            && (old.frontMatter().has("last") || highestNumber(edited) < highest)
        ? edited.with("last", "R" + highest)
        : edited;
  }

  private static List<Stated> requirements(MarkdownDocument document) {
    return SpecRequirementParser.readRequirements(document.text(), document.projectPath());
  }
}
