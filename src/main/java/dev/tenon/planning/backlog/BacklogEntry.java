package dev.tenon.planning.backlog;

import static java.util.stream.Collectors.joining;

import dev.tenon.document.SourceDocument;
import dev.tenon.document.SourceDocumentCopy;
import dev.tenon.document.SourceDocumentFormatter;
import dev.tenon.feature.documents.FeatureDocumentFinder;
import dev.tenon.format.BackgroundDocument;
import dev.tenon.format.nativeplan.ParentBacklogEntryRef;
import dev.tenon.format.nativeplan.PlanSections;
import dev.tenon.model.Plan;
import dev.tenon.model.Task;
import dev.tenon.model.TaskStatus;
import dev.tenon.planning.plan.PlanOptions;
import dev.tenon.planning.plan.PlanRequest;
import dev.tenon.project.FeatureFolderNamer;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.project.plans.PlanResolver;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.FileOperations;
import dev.tenon.system.Hashes;
import dev.tenon.system.InputException;
import dev.tenon.system.SafeNames;
import dev.tenon.system.Strings;
import dev.tenon.text.markdown.MarkdownSections;
import java.nio.file.Files;
import java.util.List;
import java.util.stream.Stream;

/** One entry of a backlog or of a list of workstreams. */
public record BacklogEntry(PlanFile list, Plan listPlan, Task task) {
  public String feature() {
    if (list.isList()) {
      return list.path().endsWith("backlog.md")
          ? FeatureFolderNamer.ofFeature(list.project(), task.id(), 80)
          : list.feature() + "-" + SafeNames.slug(task.id(), 80);
    }
    // Specs in different places may have the same name, and must not share their plans.
    String name = list.shortName() + "-" + SafeNames.slug(task.id(), 80);
    PlanFile plan = new PlanResolver(list.project()).of(name);
    boolean taken =
        Files.exists(plan.path())
            && !parent().toString().equals(plan.read().header().planning().of());
    return taken
        ? list.shortName()
            + "-"
            + Hashes.of(parent().path()).substring(0, 4)
            + "-"
            + SafeNames.slug(task.id(), 80)
        : name;
  }

  /** Returns the id together with the list's name, such as {@code billing/WS-2}. */
  String qualifiedId() {
    return list.shortName() + "/" + task.id();
  }

  /** Returns the id together with the list's path, which no other entry shares. */
  String idWithPath() {
    return list.name() + "/" + task.id();
  }

  private boolean hasPlan() {
    return BacklogEntryFinder.hasPlan(new PlanResolver(list.project()), feature());
  }

  /** A workstream spec cannot say "in progress", so there an entry with a plan counts as begun. */
  boolean isUnderWay() {
    return task.status() == TaskStatus.DOING || (!list.isList() && hasPlan());
  }

  public ParentBacklogEntryRef parent() {
    return new ParentBacklogEntryRef(
        FileOperations.relative(list.project().root(), list.path()), task.id());
  }

  /** Returns the request to plan this entry. {@code more} are extra documents from the user. */
  public PlanRequest toPlanRequest(List<SourceDocument> more, PlanOptions options, boolean dryRun) {
    var unused = list.requireValid(listPlan);
    if (task.status().isClosed() && !hasPlan()) {
      throw closedError(ErrorCode.NOT_OPEN);
    }
    new FeatureDocumentFinder(list.project()).requireApproved(feature());
    List<SourceDocument> sources = withListContext(more);
    return new PlanRequest(
        text(),
        SourceDocumentFormatter.withProjectFiles(
            sources,
            list.project(),
            Stream.of(
                    new FeatureDocumentFinder(list.project()).documentPaths(feature()),
                    conceptPaths())
                .flatMap(List::stream)
                .toList()),
        feature(),
        parent().toString(),
        options,
        dryRun);
  }

  private InputException closedError(ErrorCode code) {
    return new InputException(
        code,
        list.name(),
        task.line(),
        task.id() + " is " + task.status(),
        "open it again with `tenon task reopen " + task.id() + " --plan " + list.argument() + "`");
  }

  /** Returns the paths of the documents that the list was made from. */
  List<String> conceptPaths() {
    return listPlan.header().context().isEmpty()
        ? List.of(new SourceDocumentCopy(list.project(), list.feature()).path())
        : listPlan.header().context();
  }

  public String text() {
    return task.title() + "\n\n" + task.description();
  }

  /**
   * Returns these documents, plus one that gives the list's goal, its sections about this entry,
   * and the other entries.
   */
  public List<SourceDocument> withListContext(List<SourceDocument> more) {
    String listContext =
        Stream.of(
                listPlan.header().goal(),
                list.isList()
                    ? new PlanSections(list.files().text()).textForTask(task)
                    : list.format().background(list.files()).apply(task).stream()
                        .map(BackgroundDocument::text)
                        .collect(joining("\n\n")),
                "The other entries, which are built by themselves:\n"
                    + MarkdownSections.list(
                        listPlan.tasks().stream()
                            .filter(other -> !other.equals(task))
                            .map(other -> other.label() + " [" + other.status() + "]")))
            .filter(part -> !part.isBlank())
            .collect(joining("\n\n"));
    // The whole list is left out even if the user names it, or all its entries would be planned.
    return Stream.concat(
            more.stream().filter(source -> !parent().path().equals(source.path())),
            Stream.of(new SourceDocument(list.name(), null, listContext)))
        .distinct()
        .toList();
  }

  /** Returns this entry, or throws if it is blocked, is cancelled or has unmet needs. */
  public BacklogEntry requireReady() {
    List<String> unmet = task.status() == TaskStatus.DONE ? List.of() : listPlan.unmetNeeds(task);
    if (task.status() == TaskStatus.BLOCKED || task.status() == TaskStatus.CANCELLED) {
      throw closedError(ErrorCode.NOT_READY);
    }
    if (!unmet.isEmpty()) {
      throw new InputException(
          ErrorCode.NOT_READY,
          list.name(),
          task.line(),
          task.id() + " needs " + Strings.list(unmet) + ", which is not done",
          list.isList()
              ? "build that first, as `tenon build --next` would, or remove it from `needs`"
              : "build that first with `tenon build "
                  + SafeNames.shellQuote(list.shortName() + "/" + unmet.get(0))
                  + "`, or remove it from the workstream's \"Depends on\"");
    }
    return this;
  }
}
