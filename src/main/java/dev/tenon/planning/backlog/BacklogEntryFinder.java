package dev.tenon.planning.backlog;

import static java.util.stream.Collectors.joining;

import dev.tenon.document.SourceDocument;
import dev.tenon.document.SourceDocumentCopy;
import dev.tenon.document.SourceDocuments;
import dev.tenon.feature.documents.FeatureDocuments;
import dev.tenon.format.nativeplan.ParentEntry;
import dev.tenon.format.nativeplan.PlanSections;
import dev.tenon.model.Plan;
import dev.tenon.model.Task;
import dev.tenon.model.TaskStatus;
import dev.tenon.planning.plan.PlanOptions;
import dev.tenon.planning.plan.PlanRequest;
import dev.tenon.project.Project;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.project.plans.PlanResolver;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.FileOperations;
import dev.tenon.system.InputException;
import dev.tenon.system.SafeNames;
import dev.tenon.system.Strings;
import dev.tenon.text.markdown.MarkdownSections;
import java.nio.file.Files;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the backlog entry or workstream that a command means. */
public final class BacklogEntryFinder {
  /** One entry of a list, and the feature that carries it out. */
  public record Entry(PlanFile list, Plan all, Task task) {
    public String feature() {
      return list.path().endsWith("backlog.md")
          ? SafeNames.slug(task.id(), 80)
          : list.feature() + "-" + SafeNames.slug(task.id(), 80);
    }

    public ParentEntry parent() {
      return new ParentEntry(
          FileOperations.relative(list.project().root(), list.path()), task.id());
    }

    /** {@code more} are documents that the user has added. */
    public PlanRequest request(List<SourceDocument> more, PlanOptions options, boolean dryRun) {
      if (task.status().isClosed() && !hasPlan(new PlanResolver(list.project()), feature())) {
        throw closed(ErrorCode.NOT_OPEN);
      }
      new FeatureDocuments(list.project()).requireApproved(feature());
      List<SourceDocument> sources = withSurroundings(more);
      return new PlanRequest(
          text(),
          SourceDocuments.with(
              sources,
              list.project(),
              Stream.of(new FeatureDocuments(list.project()).documents(feature()), concept())
                  .flatMap(List::stream)
                  .toList()),
          feature(),
          parent().toString(),
          options,
          dryRun);
    }

    private InputException closed(ErrorCode code) {
      return new InputException(
          code,
          list.name(),
          task.line(),
          task.id() + " is " + task.status(),
          "open it again with `tenon task reopen "
              + task.id()
              + " --plan "
              + list.argument()
              + "`");
    }

    /** The paths of what the list was made from. */
    private List<String> concept() {
      return all.header().context().isEmpty()
          ? List.of(new SourceDocumentCopy(list.project(), list.feature()).path())
          : all.header().context();
    }

    public String text() {
      return task.title() + "\n\n" + task.description();
    }

    /** These documents, and what the list says of the whole and of the other entries. */
    public List<SourceDocument> withSurroundings(List<SourceDocument> more) {
      String around =
          Stream.of(
                  all.header().goal(),
                  new PlanSections(list.files().text()).concerning(task),
                  "The other entries, which are built by themselves:\n"
                      + MarkdownSections.list(
                          all.tasks().stream()
                              .filter(other -> !other.equals(task))
                              .map(other -> other.label() + " [" + other.status() + "]")))
              .filter(part -> !part.isBlank())
              .collect(joining("\n\n"));
      return Stream.concat(more.stream(), Stream.of(new SourceDocument(list.name(), null, around)))
          .distinct()
          .toList();
    }

    /** Refuses to build on what is not there. */
    public Entry requireReady() {
      List<String> unmet = task.status() == TaskStatus.DONE ? List.of() : all.unmetNeeds(task);
      if (task.status() == TaskStatus.BLOCKED || task.status() == TaskStatus.CANCELLED) {
        throw closed(ErrorCode.NOT_READY);
      }
      if (!unmet.isEmpty()) {
        throw new InputException(
            ErrorCode.NOT_READY,
            list.name(),
            task.line(),
            task.id() + " needs " + Strings.list(unmet) + ", which is not done",
            "build that first, as `tenon build --next` would, or take it out of `needs`");
      }
      return this;
    }
  }

  private final PlanResolver plans;

  public BacklogEntryFinder(Project project) {
    this.plans = new PlanResolver(project);
  }

  static boolean hasPlan(PlanResolver plans, String feature) {
    return Files.exists(plans.of(SafeNames.slug(feature, 120)).path());
  }

  /**
   * The entry that the words name, as {@code cart}, {@code WS-2} or {@code billing/WS-2}. Empty if
   * they are a request.
   */
  public Optional<Entry> named(String words) {
    if (!words.matches("[\\w./-]+")) {
      return Optional.empty();
    }
    List<Entry> all = all().toList();
    List<Entry> found =
        all.stream()
            .filter(
                entry ->
                    words.equalsIgnoreCase(entry.task.id())
                        || words.equalsIgnoreCase(entry.list.feature() + "/" + entry.task.id()))
            .toList();
    List<Entry> open =
        found.size() < 2 ? found : found.stream().filter(entry -> !entry.all.isFinished()).toList();
    if (found.size() > 1 && open.size() != 1) {
      throw new InputException(
          ErrorCode.AMBIGUOUS_PLAN,
          "several lists have a " + words,
          "name one of: "
              + Strings.list(
                  found.stream()
                      .map(entry -> entry.list.feature() + "/" + entry.task.id())
                      .toList()));
    }
    // A slip of the finger must not be planned as a request of one word.
    Optional<String> meant =
        Strings.closest(
            words, all.stream().map(entry -> entry.task.id()).toList(), words.length() < 4 ? 1 : 2);
    if (found.isEmpty() && (meant.isPresent() || words.matches("(?i)(?:.*/)?WS-\\d+"))) {
      throw new InputException(
          ErrorCode.UNKNOWN_TASK,
          "no backlog or list of workstreams has " + words,
          meant
              .map(id -> "did you mean `" + id + "`? To plan something else, say it in more words")
              .or(() -> asTask(words))
              .orElse("make some with `tenon plan --workstreams`"));
    }
    return open.stream().findFirst();
  }

  /** Another tool's workstreams are tasks that run where they lie. */
  private Optional<String> asTask(String id) {
    return plans.all().stream()
        .filter(plan -> !plan.isNative() && plan.read().task(id).isPresent())
        .findFirst()
        .map(plan -> "carry it out with `tenon run " + plan.argument() + " --only " + id + "`");
  }

  /**
   * These documents and, if the feature carries out an entry, those that describe the product
   * around it. They are for a model to read, and no part of what the feature is made from.
   */
  public List<SourceDocument> withProduct(List<SourceDocument> sources, @Nullable String feature) {
    return all()
        .filter(entry -> entry.feature().equals(feature))
        .findFirst()
        .map(
            entry ->
                SourceDocuments.with(
                    entry.withSurroundings(sources), entry.list.project(), entry.concept()))
        .orElse(sources);
  }

  /** The entry with just this id, if there is one. */
  public Optional<Entry> exactly(String id) {
    return all().anyMatch(entry -> entry.task.id().equalsIgnoreCase(id) || id.contains("/"))
        ? named(id)
        : Optional.empty();
  }

  /**
   * The one that is under way, else the first that can start, by priority. Empty if all are
   * finished.
   */
  public Optional<Entry> next() {
    if (plans.lists().isEmpty()) {
      boolean other = Files.exists(plans.htmlBacklog().path());
      throw new InputException(
          ErrorCode.NO_PLAN,
          "this project has no backlog" + (other ? " of Tenon's" : ""),
          other
              ? "take over .project/backlog.html with `tenon backlog`"
              : "make one with `tenon backlog --from CONCEPT`");
    }
    List<Entry> open = all().filter(entry -> !entry.task.status().isClosed()).toList();
    Optional<Entry> next =
        open.stream()
            .filter(
                entry ->
                    entry.task.status() != TaskStatus.BLOCKED
                        && entry.all.unmetNeeds(entry.task).isEmpty())
            .min(
                Comparator.comparing((Entry entry) -> entry.task.status() != TaskStatus.DOING)
                    .thenComparingInt(entry -> entry.task.priority()));
    if (next.isEmpty() && !open.isEmpty()) {
      throw new InputException(
          ErrorCode.NOT_READY,
          "no feature can start: "
              + Strings.list(open.stream().map(entry -> entry.task.id()).toList())
              + " are blocked, or need one that is blocked or cancelled",
          "see `tenon status " + open.get(0).list.argument() + "`");
    }
    return next;
  }

  private Stream<Entry> all() {
    return plans.lists().stream()
        .flatMap(
            list -> {
              Plan all = list.requireValid(list.read());
              return all.tasks().stream().map(task -> new Entry(list, all, task));
            });
  }
}
