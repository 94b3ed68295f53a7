package dev.tenon.planning.plan;

import dev.tenon.document.SourceDocument;
import dev.tenon.document.SourceDocumentFormatter;
import dev.tenon.feature.specs.LivingSpecExcerpts;
import dev.tenon.project.decisions.DecisionScope;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.FileOperations;
import dev.tenon.system.Hashes;
import dev.tenon.system.InputException;
import dev.tenon.system.SafeNames;
import dev.tenon.system.StoredAs;
import dev.tenon.system.StoredNames;
import dev.tenon.workflow.WorkflowContext;
import dev.tenon.workflow.sources.SourceVersionStore;
import dev.tenon.workflow.sources.StaleDocumentFinder;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What to plan: the user's text, documents, or both.
 *
 * @param name the feature's name, if it is already decided
 * @param of the backlog entry or workstream that is planned, as {@code PATH#ID}
 */
@StoredAs("PlanRequest")
public record PlanRequest(
    String text,
    List<SourceDocument> sources,
    @Nullable String name,
    @Nullable String of,
    PlanOptions options,
    boolean dryRun) {
  private static final Pattern BUG =
      Pattern.compile("(?i)\\b(?:bugs?|fix|regression|broken|crash(?:es)?)\\b");

  public PlanRequest {
    if (text.isBlank() && sources.isEmpty()) {
      throw new InputException(
          ErrorCode.NO_REQUEST,
          "there is nothing to plan",
          "say what to build, as in `tenon plan \"add password reset\"`, or pass --from FILE");
    }
  }

  /**
   * Returns a digest that identifies the request. For a list entry it depends only on the entry's
   * id, so the entry keeps one plan even if its text changes.
   */
  public String digest() {
    return of != null
        ? Hashes.of(of)
        : Hashes.of(
            text.strip(),
            documents(),
            String.valueOf(name),
            String.valueOf(options.depth()),
            StoredNames.text(options.preferences()),
            options.research() + " " + options.fix());
  }

  /** Returns the mark by which a plan's front matter names this request. */
  String origin(PlanReport.Author author) {
    return "r" + Hashes.of(digest(), author.name()).substring(0, 11);
  }

  /** Whether a model or an outline has made the plan from this request. */
  public boolean isSourceOf(PlanFile plan) {
    return (of != null && plan.feature().equals(name))
        || Stream.of(PlanReport.Author.values())
            .anyMatch(author -> plan.files().text().contains("origin: " + origin(author)));
  }

  /** Returns the feature's spec, which repeats all the requirements of its other documents. */
  Optional<SourceDocument> spec() {
    return featureDocument("spec");
  }

  Optional<SourceDocument> design() {
    return featureDocument("design");
  }

  private Optional<SourceDocument> featureDocument(String stem) {
    return sources.stream()
        .filter(
            source ->
                String.valueOf(source.path()).matches("\\.tenon/features/[^/]+/" + stem + "\\.md"))
        .findFirst();
  }

  DecisionScope decisionScope() {
    return DecisionScope.ofFeature(
        name == null ? null : SafeNames.slug(name, 120), SourceDocumentFormatter.paths(sources));
  }

  /** Returns the paths of the documents, and the list entry if one is planned. */
  List<String> sourcePaths() {
    return Stream.concat(Stream.ofNullable(of), SourceDocumentFormatter.paths(sources).stream())
        .toList();
  }

  /**
   * Returns the documents for the planner, with the living specs. A bug gets more of those, since
   * they say what should happen.
   */
  List<SourceDocument> sourcesForPrompt(WorkflowContext context) {
    int room =
        options.fix() || BUG.matcher(text).find()
            ? LivingSpecExcerpts.LONG
            : LivingSpecExcerpts.SHORT;
    return Stream.of(
            sources.stream(),
            unfollowedChanges(context),
            LivingSpecExcerpts.relevantTo(context.project(), topic(), room).stream())
        .flatMap(documents -> documents)
        .toList();
  }

  /** Returns a note for each stale document, so that the planner follows its newer sources. */
  private Stream<SourceDocument> unfollowedChanges(WorkflowContext context) {
    return sourcePaths().stream()
        .map(SourceVersionStore::fileOf)
        .distinct()
        .flatMap(path -> FileOperations.tryResolve(context.project().root(), path).stream())
        .flatMap(file -> StaleDocumentFinder.of(context).find(file).stream())
        .map(
            stale ->
                new SourceDocument(
                    "changes that " + stale.document().projectPath() + " lacks",
                    null,
                    "That document is out of date. Its sources have changed since, and are newer:\n"
                        + stale.diff()));
  }

  boolean isDesigned() {
    return design().isPresent();
  }

  /** Returns the description of the work that explorers are given. */
  String topic() {
    return text + "\n\n" + documents();
  }

  String documents() {
    return SourceDocumentFormatter.joinTexts(sources);
  }
}
