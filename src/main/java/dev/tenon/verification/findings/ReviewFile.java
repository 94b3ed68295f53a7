package dev.tenon.verification.findings;

import dev.tenon.attempt.TaskLandingHistory;
import dev.tenon.feature.RepairTaskOrigin;
import dev.tenon.feature.TargetFeature;
import dev.tenon.git.Repository;
import dev.tenon.model.Task;
import dev.tenon.model.TaskField;
import dev.tenon.model.TaskStatus;
import dev.tenon.system.ProcessLock;
import dev.tenon.text.TextFile;
import dev.tenon.text.TextSplice;
import dev.tenon.text.markdown.MarkdownEscaper;
import dev.tenon.text.markdown.MarkdownSections;
import dev.tenon.verification.findings.ReviewFinding.State;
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

/**
 * Reads and updates a feature's {@code review.md}. An instance holds the contents from the time
 * when it was created.
 */
public final class ReviewFile {
  static final String FAILED = "failed";
  static final String FAILED_IN_PART = "failed-in-part";
  private static final Pattern ID = Pattern.compile("F(\\d{1,8})");

  private final TargetFeature feature;
  private final Path path;
  private final Optional<TextFile> text;
  private final ReviewFileParser content;
  private final List<Task> tasks;

  private ReviewFile(TargetFeature feature) {
    this.feature = feature;
    this.path = feature.document("review.md");
    String name = feature.project().displayPath(path);
    this.text = Optional.of(path).filter(Files::exists).map(file -> TextFile.read(file, name));
    this.content = new ReviewFileParser(text.map(TextFile::content).orElse(""), name);
    this.tasks = feature.plan().tasks();
  }

  public static ReviewFile of(TargetFeature feature) {
    return new ReviewFile(feature);
  }

  public Path path() {
    return path;
  }

  public boolean exists() {
    return text.isPresent();
  }

  /** Returns the commit that was reviewed last, or "" if there is none. */
  public String reviewedCommit() {
    return content.header().string("commit").orElse("");
  }

  /** Whether the last review covered exactly these changes, and no specialist failed. */
  public boolean isCurrent(ChunkedReviewDiff diff) {
    return failedSpecialists().isEmpty()
        && content.header().string("changes").equals(Optional.of(diff.digest()));
  }

  /**
   * Returns all findings, most severe first. The plan decides whether a finding is fixed, so a
   * finding is open again if its repair task is no longer done.
   */
  public List<ReviewFinding> findings() {
    return content.findings().stream()
        .map(
            finding -> {
              List<Task> own =
                  tasks.stream()
                      .filter(
                          task ->
                              task.all(TaskField.SOURCE).contains(finding.source())
                                  && task.status() != TaskStatus.CANCELLED)
                      .toList();
              return own.stream()
                  .filter(task -> task.status() == TaskStatus.DONE)
                  .findFirst()
                  .map(task -> finding.with(State.FIXED, task.id()))
                  .orElse(
                      finding.state() == State.FIXED && !own.isEmpty()
                          ? finding.with(State.OPEN, "")
                          : finding);
            })
        .sorted(ReviewFinding.WORST_FIRST)
        .toList();
  }

  /** Returns the findings that are neither dismissed nor fixed, most severe first. */
  public List<ReviewFinding> openFindings() {
    return findings().stream().filter(finding -> finding.state() == State.OPEN).toList();
  }

  /**
   * Returns the ids of the critical findings whose fix is unconfirmed. A task without a check fixed
   * them after the last review.
   */
  public List<String> unconfirmedFixes() {
    Repository repository = feature.project().repository();
    return findings().stream()
        .filter(
            finding ->
                finding.severity() == FindingSeverity.CRITICAL
                    && finding.state() == State.FIXED
                    && feature
                        .plan()
                        .task(finding.standing().task())
                        .filter(task -> !task.hasCheckOrScenario())
                        .flatMap(
                            task -> new TaskLandingHistory(repository, feature.id()).lastMark(task))
                        .filter(
                            mark ->
                                repository
                                    .resolveCommit(reviewedCommit())
                                    .filter(
                                        reviewed ->
                                            !repository.hasAncestor(reviewed, mark.commit()))
                                    .isPresent())
                        .isPresent())
        .map(ReviewFinding::id)
        .toList();
  }

  /** Returns the specialists that failed and have not completed a review since. */
  public List<String> failedSpecialists() {
    return Stream.of(FAILED, FAILED_IN_PART)
        .flatMap(key -> content.header().strings(key).stream())
        .distinct()
        .toList();
  }

  /** Returns the sentence that says what the last review covered, or "" if the file has none. */
  public String summary() {
    return text.stream()
        .flatMap(file -> file.content().lines())
        .filter(line -> line.startsWith("Reviewed "))
        .findFirst()
        .map(MarkdownEscaper::unescape)
        .orElse("");
  }

  /**
   * Returns what the last review left out: failed specialists, unsent files and dropped findings.
   */
  public List<String> omissions() {
    var sections = MarkdownSections.ofDocument(text.map(TextFile::content).orElse(""));
    return ReviewFileWriter.LISTS.stream()
        .flatMap(
            heading ->
                sections
                    .get(heading)
                    .lines()
                    .filter(line -> line.startsWith("- "))
                    .map(line -> heading + ": " + MarkdownEscaper.unescape(line.substring(2))))
        .toList();
  }

  /** Ticks the findings whose repair tasks have landed, and changes nothing else in the file. */
  public static void markFixed(TargetFeature feature) {
    markFixed(feature, Map.of());
  }

  /**
   * Ticks the findings whose repair tasks have landed, and those that other work has fixed. {@code
   * others} maps a finding's id to the task or commit that fixed it.
   */
  public static void markFixed(TargetFeature feature, Map<String, String> others) {
    ProcessLock.run(
        feature.project().writeLock(),
        () -> {
          ReviewFile file = of(feature);
          List<TextSplice> ticks =
              file.findings().stream()
                  .map(
                      finding ->
                          Optional.ofNullable(others.get(finding.id()))
                              .filter(work -> finding.state() == State.OPEN)
                              .map(work -> finding.with(State.FIXED, work))
                              .orElse(finding))
                  .filter(finding -> finding.state() == State.FIXED)
                  .flatMap(finding -> file.content.editsToMarkFixed(finding).stream())
                  .toList();
          if (!ticks.isEmpty()) {
            file.write(TextSplice.apply(file.text.orElseThrow().content(), ticks));
          }
        });
  }

  /**
   * Merges a new review into the file. Returns the ids of the earlier findings that no longer
   * apply.
   */
  public static List<String> record(TargetFeature feature, ReviewRound round) {
    return ProcessLock.with(feature.project().writeLock(), () -> of(feature).add(round));
  }

  private List<String> add(ReviewRound round) {
    var earlier = new ArrayList<>(findings());
    var all = new ArrayList<ReviewFinding>();
    int last = lastNumber();
    for (ReviewFinding fresh : round.panelResult().findings()) {
      if (round.isFixedAlready(fresh, earlier)) {
        continue;
      }
      Optional<ReviewFinding> known = match(fresh, earlier);
      known.ifPresent(earlier::remove);
      ReviewFinding.FindingStatus earlierStatus =
          known.map(ReviewFinding::standing).orElse(ReviewFinding.FindingStatus.NEW);
      String scope = known.isPresent() && earlierStatus.scope().isEmpty() ? "" : round.scope();
      // A review that saw less than the earlier review must not lower a finding's severity.
      boolean keepsEarlier =
          known
              .filter(
                  old ->
                      old.severity().compareTo(fresh.severity()) < 0
                          && !round.wouldHaveReported(feature.project(), old))
              .isPresent();
      all.add(
          keepsEarlier
              ? known.orElseThrow()
              : fresh.withIdAndStatus(
                  known.isPresent() ? known.get().id() : "F" + ++last,
                  new ReviewFinding.FindingStatus(
                      earlierStatus.state(), "", scope, earlierStatus.notes())));
    }
    List<ReviewFinding> gone =
        earlier.stream()
            .filter(
                old -> old.state() == State.OPEN && round.wouldHaveReported(feature.project(), old))
            .toList();
    earlier.removeAll(gone);
    all.addAll(earlier);
    all.sort(ReviewFinding.WORST_FIRST);
    String page =
        new ReviewFileWriter(round)
            .page(
                feature.title(),
                all,
                last,
                content.header().strings(FAILED),
                content.otherSections());
    write(page.replace("\n", content.lineEnd()));
    return gone.stream().map(ReviewFinding::id).toList();
  }

  /**
   * Finds the earlier finding that a new one repeats. Fixed findings never match, because a fault
   * that comes back needs a new finding and a new task.
   */
  private static Optional<ReviewFinding> match(ReviewFinding fresh, List<ReviewFinding> earlier) {
    List<ReviewFinding> candidates =
        earlier.stream()
            .filter(old -> old.state() != State.FIXED && old.file().equals(fresh.file()))
            .toList();
    return candidates.stream()
        .filter(old -> old.id().equals(fresh.id()))
        // A model must not hide a more severe fault by giving it the id of a dismissed finding.
        .filter(old -> old.state() == State.OPEN || old.severity().compareTo(fresh.severity()) <= 0)
        .findFirst()
        .or(
            () ->
                candidates.stream()
                    .filter(old -> FindingDeduplicator.repeats(fresh, old))
                    .min(Comparator.comparingInt(old -> Math.abs(old.line() - fresh.line()))));
  }

  /**
   * Returns the highest finding number used so far. Ids are never reused, because an old repair
   * task that names the id would mark the new finding as fixed.
   */
  private int lastNumber() {
    IntStream inPlan =
        tasks.stream()
            .flatMap(task -> task.all(TaskField.SOURCE).stream())
            .flatMap(source -> RepairTaskOrigin.parse(source).stream())
            .filter(RepairTaskOrigin::isOfReview)
            .map(source -> ID.matcher(source.id()))
            .filter(Matcher::matches)
            .mapToInt(id -> Integer.parseInt(id.group(1)));
    return IntStream.concat(inPlan, content.findings().stream().mapToInt(ReviewFinding::number))
        .reduce(content.header().positiveInt("last").orElse(0), Math::max);
  }

  private void write(String page) {
    text.orElse(TextFile.of(""))
        .withContent(feature.project().environment().secrets().replaceWithVariables(page))
        .write(path, feature.project().displayPath(path));
  }
}
