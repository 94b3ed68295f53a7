package dev.tenon.workflow.findings;

import dev.tenon.format.Splice;
import dev.tenon.git.Repository;
import dev.tenon.os.Disk;
import dev.tenon.os.Lock;
import dev.tenon.os.Text;
import dev.tenon.plan.Field;
import dev.tenon.plan.Status;
import dev.tenon.plan.Task;
import dev.tenon.run.landing.History;
import dev.tenon.workflow.findings.Finding.State;
import dev.tenon.workflow.scope.RepairSource;
import dev.tenon.workflow.scope.Subject;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A subject's {@code review.md}, as it was when it was read. */
public final class ReviewFile {
  static final String FAILED = "failed";
  static final String FAILED_IN_PART = "failed-in-part";
  private static final Pattern ID = Pattern.compile("F(\\d{1,8})");

  private final Subject subject;
  private final Path path;
  private final Optional<Text> text;
  private final ReviewReader content;
  private final List<Task> tasks;

  private ReviewFile(Subject subject) {
    this.subject = subject;
    this.path = subject.document("review.md");
    String name = subject.project().shown(path);
    this.text = Optional.of(path).filter(Files::exists).map(file -> Text.read(file, name));
    this.content = new ReviewReader(text.map(Text::content).orElse(""), name);
    this.tasks = subject.plan().tasks();
  }

  public static ReviewFile of(Subject subject) {
    return new ReviewFile(subject);
  }

  public Path path() {
    return path;
  }

  public boolean exists() {
    return text.isPresent();
  }

  /** The commit that was reviewed last, or "". */
  public String commit() {
    return content.header().string("commit").orElse("");
  }

  /** Whether its last review was of these very changes, and no specialist failed. */
  public boolean isCurrent(Diff diff) {
    return failedSpecialists().isEmpty()
        && content.header().string("changes").equals(Optional.of(diff.digest()));
  }

  /** Whether a finding is fixed is the plan's to say, so one whose task is undone is open again. */
  public List<Finding> findings() {
    return content.findings().stream()
        .map(
            finding -> {
              List<Task> own =
                  tasks.stream()
                      .filter(
                          task ->
                              task.all(Field.SOURCE).contains(finding.source())
                                  && task.status() != Status.CANCELLED)
                      .toList();
              return own.stream()
                  .filter(task -> task.status() == Status.DONE)
                  .findFirst()
                  .map(task -> finding.with(State.FIXED, task.id()))
                  .orElse(
                      finding.state() == State.FIXED && !own.isEmpty()
                          ? finding.with(State.OPEN, "")
                          : finding);
            })
        .sorted(Finding.WORST_FIRST)
        .toList();
  }

  /** Those that are neither dismissed nor fixed, worst first. */
  public List<Finding> open() {
    return findings().stream().filter(finding -> finding.state() == State.OPEN).toList();
  }

  /** The critical findings that a task with no check has fixed since the last review. */
  public List<String> unconfirmed() {
    Repository repository = subject.project().repository();
    return findings().stream()
        .filter(
            finding ->
                finding.severity() == Severity.CRITICAL
                    && finding.state() == State.FIXED
                    && subject
                        .plan()
                        .task(finding.standing().task())
                        .filter(task -> !task.isChecked())
                        .flatMap(task -> new History(repository, subject.id()).of(task))
                        .filter(
                            mark ->
                                repository
                                    .commit(commit())
                                    .filter(
                                        reviewed -> !repository.contains(reviewed, mark.commit()))
                                    .isPresent())
                        .isPresent())
        .map(Finding::id)
        .toList();
  }

  /** The specialists whose work is still undone. */
  public List<String> failedSpecialists() {
    return Stream.of(FAILED, FAILED_IN_PART)
        .flatMap(key -> content.header().strings(key).stream())
        .distinct()
        .toList();
  }

  /** Ticks the findings whose tasks have landed, and changes no other byte. */
  public static void markFixed(Subject subject) {
    markFixed(subject, Map.of());
  }

  /**
   * The same, and ticks the findings that other work has fixed. {@code others} names that work by
   * the finding's id.
   */
  public static void markFixed(Subject subject, Map<String, String> others) {
    Lock.run(
        subject.project().writeLock(),
        () -> {
          ReviewFile file = of(subject);
          List<Splice> ticks =
              file.findings().stream()
                  .map(
                      finding ->
                          Optional.ofNullable(others.get(finding.id()))
                              .filter(work -> finding.state() == State.OPEN)
                              .map(work -> finding.with(State.FIXED, work))
                              .orElse(finding))
                  .filter(finding -> finding.state() == State.FIXED)
                  .flatMap(finding -> file.content.fixing(finding).stream())
                  .toList();
          if (!ticks.isEmpty()) {
            file.write(Splice.apply(file.text.orElseThrow().content(), ticks));
          }
        });
  }

  /** Adds a review to what earlier ones found. Returns the ids of those that no longer hold. */
  public static List<String> record(Subject subject, Round round) {
    return Lock.with(subject.project().writeLock(), () -> of(subject).add(round));
  }

  private List<String> add(Round round) {
    var earlier = new ArrayList<>(findings());
    var all = new ArrayList<Finding>();
    int last = lastNumber();
    for (Finding fresh : round.opinion().findings()) {
      if (round.isFixedAlready(fresh, earlier)) {
        continue;
      }
      Optional<Finding> known = match(fresh, earlier);
      known.ifPresent(earlier::remove);
      Finding.Standing was = known.map(Finding::standing).orElse(Finding.Standing.NEW);
      String scope = known.isPresent() && was.scope().isEmpty() ? "" : round.scope();
      // A look at less than the first review saw does not lessen its finding.
      boolean stands =
          known
              .filter(
                  old ->
                      old.severity().compareTo(fresh.severity()) < 0
                          && !round.settles(subject.project(), old))
              .isPresent();
      all.add(
          stands
              ? known.orElseThrow()
              : fresh.recorded(
                  known.isPresent() ? known.get().id() : "F" + ++last,
                  new Finding.Standing(was.state(), "", scope, was.notes())));
    }
    List<Finding> gone =
        earlier.stream()
            .filter(old -> old.state() == State.OPEN && round.settles(subject.project(), old))
            .toList();
    earlier.removeAll(gone);
    all.addAll(earlier);
    all.sort(Finding.WORST_FIRST);
    String page =
        new ReviewWriter(round)
            .page(
                subject.title(),
                all,
                last,
                content.header().strings(FAILED),
                content.otherSections());
    write(page.replace("\n", content.lineEnd()));
    return gone.stream().map(Finding::id).toList();
  }

  /** One that was fixed and is found again is a new finding, and needs a new task. */
  private static Optional<Finding> match(Finding fresh, List<Finding> earlier) {
    List<Finding> candidates =
        earlier.stream()
            .filter(old -> old.state() != State.FIXED && old.file().equals(fresh.file()))
            .toList();
    return candidates.stream()
        .filter(old -> old.id().equals(fresh.id()))
        // A model's word alone does not put a graver fault under a dismissal.
        .filter(old -> old.state() == State.OPEN || old.severity().compareTo(fresh.severity()) <= 0)
        .findFirst()
        .or(
            () ->
                candidates.stream()
                    .filter(old -> Duplicates.repeats(fresh, old))
                    .min(Comparator.comparingInt(old -> Math.abs(old.line() - fresh.line()))));
  }

  /** An id is never used again: a task that names it would mark the new finding as fixed. */
  private int lastNumber() {
    IntStream inPlan =
        tasks.stream()
            .flatMap(task -> task.all(Field.SOURCE).stream())
            .flatMap(source -> RepairSource.parse(source).stream())
            .filter(RepairSource::isOfReview)
            .map(source -> ID.matcher(source.id()))
            .filter(Matcher::matches)
            .mapToInt(id -> Integer.parseInt(id.group(1)));
    return IntStream.concat(inPlan, content.findings().stream().mapToInt(Finding::number))
        .reduce(content.header().count("last").orElse(0), Math::max);
  }

  private void write(String page) {
    Disk.write(
        path,
        text.orElse(Text.of(""))
            .with(subject.project().environment().secrets().asVariables(page))
            .encode(subject.project().shown(path)));
  }
}
