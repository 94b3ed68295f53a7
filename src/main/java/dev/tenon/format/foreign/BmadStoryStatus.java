package dev.tenon.format.foreign;

import dev.tenon.format.PlanFileEditBuffer;
import dev.tenon.format.foreign.reading.ForeignTaskEditor;
import dev.tenon.format.foreign.reading.LenientMarkdownOutline;
import dev.tenon.format.foreign.reading.TaskStatusWordParser;
import dev.tenon.model.TaskStatus;
import dev.tenon.system.FileOperations;
import dev.tenon.text.TextSplice;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The status of a BMAD story, which is written both in the story's file and in {@code
 * sprint-status.yaml}. As BMAD's developer does, Tenon takes a story as far as review, and leaves
 * it to the reviewer to say that it is done.
 */
final class BmadStoryStatus {
  private static final Pattern IN_STORY =
      Pattern.compile(
          "(?im)^(?:#+\\h*+[*_]*+status[*_]*+(?:\\h*+:|\\h*+$)\\s*+|(?:- )?[*_]*+status[*_]*+\\h*+:)[^\\p{L}\\r\\n#]*+(\\p{L}++(?:[ _-]\\p{L}++){0,2})");

  private static final Pattern REVIEW_FOLLOW_UP = Pattern.compile("(?i)\\[(?:AI-)?Review]");

  private final PlanFileEditBuffer files;
  private final Optional<Path> sprint;
  private final boolean done;

  /** The status that keeps a run away from the story's open tasks, if it has one. */
  private final Optional<String> hold;

  BmadStoryStatus(PlanFileEditBuffer files) {
    this.files = files;
    Path folder = FileOperations.parent(files.entry());
    this.sprint =
        Stream.of(
                folder.resolve(BmadSprintFormat.FILE), folder.resolveSibling(BmadSprintFormat.FILE))
            .filter(file -> files.peek(file).isPresent() && files.find(file).isPresent())
            .findFirst();
    List<String> words =
        Stream.concat(
                word(files.entry(), IN_STORY).stream(),
                sprint.flatMap(file -> word(file, inSprint())).stream())
            .map(word -> word.group(1))
            .toList();
    this.done = words.stream().anyMatch(word -> TaskStatusWordParser.of(word) == TaskStatus.DONE);
    this.hold = words.stream().filter(BmadStoryStatus::holds).findFirst();
  }

  /** Returns the status that holds a task back. What a review asks for is still to be done. */
  Optional<String> holdOf(String taskLine) {
    return hold.filter(word -> !(isInReview(word) && REVIEW_FOLLOW_UP.matcher(taskLine).find()));
  }

  private static boolean holds(String word) {
    return isInReview(word)
        || Set.of(TaskStatus.BLOCKED, TaskStatus.SKIPPED, TaskStatus.CANCELLED)
            .contains(TaskStatusWordParser.of(word));
  }

  boolean isDone() {
    return done;
  }

  /**
   * Returns the editor of a task's boxes, extended so that reopening the task reopens the story.
   */
  ForeignTaskEditor editor(ForeignTaskEditor boxes) {
    return boxes.withStatusEditor(
        status -> {
          boolean supported = boxes.setStatus(status);
          if (status == TaskStatus.TODO) {
            reopen();
          }
          return supported;
        });
  }

  /** Moves the story on to "in progress", or to "review" if it is finished, but never back. */
  void advance(boolean finished) {
    if (!done) {
      set(
          finished,
          word ->
              !isInReview(word) && (finished || TaskStatusWordParser.of(word) == TaskStatus.TODO));
      sprint.ifPresent(
          file ->
              replace(
                  file,
                  entry("epic-" + storyNumbers().get(0)),
                  word -> word.equals("backlog") ? "in-progress" : word));
    }
  }

  void reopen() {
    set(false, word -> holds(word) || TaskStatusWordParser.of(word) == TaskStatus.DONE);
  }

  private static boolean isInReview(String word) {
    return word.matches("(?i).*review|ready for done|implementation.complete");
  }

  /** Version 4 writes its statuses with capitals, and a build spec has its own word for review. */
  private void set(boolean review, Predicate<String> replaces) {
    String inReview = files.text().matches("(?s)---\\R.*\\Rstatus:.*") ? "in-review" : "review";
    replace(
        files.entry(),
        IN_STORY,
        word ->
            !replaces.test(word)
                ? word
                : Character.isUpperCase(word.charAt(0))
                    ? (review ? "Ready for Review" : "InProgress")
                    : (review ? inReview : "in-progress"));
    sprint.ifPresent(
        file ->
            replace(
                file,
                inSprint(),
                word -> !replaces.test(word) ? word : review ? "review" : "in-progress"));
  }

  /** Returns the numbers of the epic and the story, which start the file's name. */
  private List<String> storyNumbers() {
    return Pattern.compile("^(?:story-|spec-)?(\\d+)[-.](\\d+[a-z]?(?:[-.]\\d+(?=[-.]))?)[-.]")
        .matcher(files.entry().getFileName().toString())
        .results()
        .map(name -> List.of(name.group(1), name.group(2).replace('.', '-')))
        .findFirst()
        .orElse(List.of("none"));
  }

  private Pattern inSprint() {
    return entry(
        Pattern.quote(files.entry().getFileName().toString().replaceFirst("\\.md$", ""))
            + "|"
            + String.join("-", storyNumbers())
            + "(?:-\\D[^:\\r\\n]*)?");
  }

  private static Pattern entry(String key) {
    return Pattern.compile("(?m)^\\h++[\"']?(?:" + key + ")[\"']?:\\h*+[\"']?([\\w-]++)");
  }

  private Optional<MatchResult> word(Path file, Pattern place) {
    return place.matcher(LenientMarkdownOutline.plain(files.text(file))).results().findFirst();
  }

  private void replace(Path file, Pattern place, UnaryOperator<String> change) {
    word(file, place)
        .ifPresent(
            word ->
                files.write(
                    file,
                    TextSplice.apply(
                        files.text(file),
                        List.of(
                            new TextSplice(
                                word.start(1), word.end(1), change.apply(word.group(1)))))));
  }
}
