package dev.tenon.planning.backlog;

import dev.tenon.document.SourceDocument;
import dev.tenon.document.SourceDocumentFormatter;
import dev.tenon.format.nativeplan.ParentBacklogEntryRef;
import dev.tenon.model.Plan;
import dev.tenon.model.TaskStatus;
import dev.tenon.project.Project;
import dev.tenon.project.plans.PlanResolver;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.InputException;
import dev.tenon.system.Strings;
import java.nio.file.Files;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the backlog entry or workstream that a command refers to. */
public final class BacklogEntryFinder {
  private static final String WORKSTREAM = "(?i)(?:.*/)?" + ParentBacklogEntryRef.WORKSTREAM_ID;

  private final PlanResolver plans;

  public BacklogEntryFinder(Project project) {
    this.plans = new PlanResolver(project);
  }

  static boolean hasPlan(PlanResolver plans, String feature) {
    return Files.exists(plans.of(plans.featureName(feature, 120)).path());
  }

  /**
   * Finds the entry that the text names, such as {@code cart}, {@code WS-2} or {@code
   * billing/WS-2}. The result is empty if the text is a request and not an entry's name.
   */
  public Optional<BacklogEntry> findByName(String words) {
    if (!words.matches("(?U)[\\w./-]+")) {
      return Optional.empty();
    }
    List<BacklogEntry> all = entries(words.matches(WORKSTREAM)).toList();
    List<BacklogEntry> found =
        all.stream()
            .filter(
                entry ->
                    Stream.of(
                            entry.task().id(),
                            entry.list().feature() + "/" + entry.task().id(),
                            entry.qualifiedId(),
                            entry.idWithPath())
                        .anyMatch(words::equalsIgnoreCase))
            .toList();
    List<BacklogEntry> open =
        found.size() < 2
            ? found
            : found.stream().filter(entry -> !entry.listPlan().isFinished()).toList();
    if (found.size() > 1 && open.size() != 1) {
      boolean namesDiffer =
          found.stream().map(BacklogEntry::qualifiedId).distinct().count() == found.size();
      throw new InputException(
          ErrorCode.AMBIGUOUS_PLAN,
          "several lists have an entry " + words,
          "name one of: "
              + Strings.list(
                  found.stream()
                      .map(entry -> namesDiffer ? entry.qualifiedId() : entry.idWithPath())
                      .toList()));
    }
    // A mistyped id must not be planned as if it were a one-word request.
    Optional<String> closestId =
        Strings.closest(
            words,
            all.stream().map(entry -> entry.task().id()).toList(),
            words.length() < 4 ? 1 : 2);
    // In a script without spaces, such as Chinese, a whole request looks like one word.
    if (found.isEmpty()
        && ((closestId.isPresent() && words.matches("\\P{Lo}+")) || words.matches(WORKSTREAM))) {
      throw new InputException(
          ErrorCode.UNKNOWN_TASK,
          "no backlog or list of workstreams has " + words,
          closestId
              .map(
                  id ->
                      "did you mean `"
                          + id
                          + "`? To plan something else, describe it in more words")
              .or(
                  () ->
                      all.stream()
                          .filter(entry -> entry.task().id().matches(WORKSTREAM))
                          .map(BacklogEntry::qualifiedId)
                          .reduce((some, next) -> some + ", " + next)
                          .map(ids -> "name one of: " + ids))
              .orElse("create workstreams with `tenon plan --workstreams`"));
    }
    return open.stream().findFirst();
  }

  /** Finds the workstream that the text names, if one of the documents is the spec that has it. */
  public Optional<BacklogEntry> findInDocuments(String words, List<SourceDocument> documents) {
    String id = words.strip().replaceFirst("(?i)^(?:implement|build|plan)\\s+", "");
    List<String> paths = SourceDocumentFormatter.paths(documents);
    return entries(id.matches(WORKSTREAM))
        .filter(
            entry ->
                entry.task().id().equalsIgnoreCase(id) && paths.contains(entry.parent().path()))
        .findFirst();
  }

  /** Finds the entry that a feature implements. */
  public Optional<BacklogEntry> findByFeature(@Nullable String feature) {
    return entries(
            feature != null && feature.matches("(?i).*-" + ParentBacklogEntryRef.WORKSTREAM_ID))
        .filter(entry -> entry.feature().equals(feature))
        .findFirst();
  }

  /**
   * Returns these documents. If the feature implements an entry, that entry and the documents that
   * describe the whole product are added. They are background for a model, and not sources of the
   * feature.
   */
  public List<SourceDocument> withProductContext(
      List<SourceDocument> sources, @Nullable String feature) {
    return findByFeature(feature)
        .map(
            entry ->
                SourceDocumentFormatter.withProjectFiles(
                    Stream.concat(
                            entry.withListContext(sources).stream(),
                            Stream.of(
                                new SourceDocument(entry.parent().toString(), null, entry.text())))
                        .toList(),
                    entry.list().project(),
                    entry.conceptPaths()))
        .orElse(sources);
  }

  /**
   * Like {@link #findByName}, but text that only resembles an id is not reported as a typing error.
   */
  public Optional<BacklogEntry> findByExactName(String id) {
    return entries(id.matches(WORKSTREAM))
            .anyMatch(entry -> entry.task().id().equalsIgnoreCase(id) || id.contains("/"))
        ? findByName(id)
        : Optional.empty();
  }

  /**
   * Returns the entry that is in progress, or else the entry of highest priority that can start.
   * Workstream specs of other tools count only if Tenon has no list of its own. The result is empty
   * if all entries are closed.
   */
  public Optional<BacklogEntry> findNext() {
    boolean hasOwnList = !plans.lists().isEmpty();
    List<BacklogEntry> all = entries(!hasOwnList).toList();
    if (!hasOwnList && all.isEmpty()) {
      boolean other = Files.exists(plans.htmlBacklog().path());
      throw new InputException(
          ErrorCode.NO_PLAN,
          "this project has no backlog" + (other ? " in Tenon's format" : ""),
          other
              ? "import .project/backlog.html with `tenon backlog`"
              : "create one with `tenon backlog --from CONCEPT`");
    }
    List<BacklogEntry> open =
        all.stream().filter(entry -> !entry.task().status().isClosed()).toList();
    Optional<BacklogEntry> next =
        open.stream()
            .filter(
                entry ->
                    entry.task().status() != TaskStatus.BLOCKED
                        && entry.listPlan().unmetNeeds(entry.task()).isEmpty())
            .min(
                Comparator.comparing((BacklogEntry entry) -> !entry.isUnderWay())
                    .thenComparingInt(entry -> entry.task().priority()));
    if (next.isEmpty() && !open.isEmpty()) {
      throw new InputException(
          ErrorCode.NOT_READY,
          "no feature can start: "
              + Strings.list(open.stream().map(entry -> entry.task().id()).toList())
              + " are blocked, or need one that is blocked or cancelled",
          "see `tenon status " + open.get(0).list().argument() + "`");
    }
    return next;
  }

  /**
   * Workstream specs are included only on request, because the whole repository is searched for
   * them.
   */
  private Stream<BacklogEntry> entries(boolean withSpecs) {
    return Stream.concat(
            plans.lists().stream(), withSpecs ? plans.workstreamSpecs().stream() : Stream.empty())
        .flatMap(
            list -> {
              Plan all = list.isList() ? list.requireValid(list.read()) : list.read();
              return all.tasks().stream().map(task -> new BacklogEntry(list, all, task));
            });
  }
}
