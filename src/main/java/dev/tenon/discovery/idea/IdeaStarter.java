package dev.tenon.discovery.idea;

import static java.util.stream.Collectors.joining;

import dev.tenon.flow.Flow;
import dev.tenon.format.TaskIdSequence;
import dev.tenon.project.FeatureFolderNamer;
import dev.tenon.project.Project;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.FileOperations;
import dev.tenon.system.Hashes;
import dev.tenon.system.InputException;
import dev.tenon.system.ProcessLock;
import dev.tenon.system.SafeNames;
import dev.tenon.system.Strings;
import dev.tenon.workflow.WorkflowContext;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Implements {@code idea new}. It asks whether ideas should be committed, runs the first
 * conversation, and chooses a name for the idea's folder.
 */
record IdeaStarter(WorkflowContext context, IdeaWorkflow.Input input) {
  private static final int MAX_NAME_LENGTH = 40;
  private static final Pattern FILLER =
      Pattern.compile(
          "(?iU)\\b(?:i|we|so|ok|um|a|an|the|my|our|to|that|of|for|is|be|it|and|what if|maybe|want|need|like|would|could|should|some|kind|was|thinking|idea)\\b(?:['’]\\w+)?");

  /** Starts the idea, and returns its name. */
  String start(IdeaChanges ideaChanges) {
    Flow flow = context.flow();
    String origin = Hashes.of(Strings.oneLine(input.text())).substring(0, 12);
    Optional<String> claimed = context.history().findResult("name", String.class);
    if (claimed.isEmpty()) {
      refuseDuplicate(origin);
    }
    askWhetherToCommitIdeas();
    String title =
        title(
            input.name().isEmpty()
                ? input.text().replaceFirst("^(?:" + FILLER.pattern() + "\\W*)+", "")
                : input.name());
    Optional<ForeignIdeaImporter> other = ForeignIdeaImporter.find(context.project(), input.name());
    if (other.isPresent() && input.text().isEmpty()) {
      other.get().importInto(ideaChanges);
    } else {
      new IdeaConversation(context, IdeaSnapshot.of(context, Optional.empty()), ideaChanges)
          .run(title, input.text());
    }
    ideaChanges.state.put("origin", origin);
    return flow.once(
        "name",
        String.class,
        () ->
            input.name().isEmpty()
                ? reserveName(
                    SafeNames.readableSlug(
                        ideaChanges.title.equals(title) ? keywords() : ideaChanges.title,
                        MAX_NAME_LENGTH))
                : FeatureFolderNamer.in(context.project().file("ideas"), input.name(), 60));
  }

  private String keywords() {
    return title(
        Stream.of(FILLER.matcher(input.text()).replaceAll(" ").strip().split("\\s+", -1))
            .filter(word -> word.codePoints().anyMatch(Character::isLetterOrDigit))
            .limit(4)
            .collect(joining(" ")));
  }

  /** Makes a title from the first clause of the user's words, in any writing system. */
  private static String title(String words) {
    String own =
        Strings.oneLine(words.matches("[a-z0-9-]+") ? words.replace('-', ' ') : words)
            .replaceFirst("^[^\\p{L}\\p{N}]+", "")
            .replaceFirst("(?:[.,;:!?](?: |$)|[。，、！？]).*", "");
    int first = own.isEmpty() ? 0 : own.offsetByCodePoints(0, 1);
    return own.isEmpty()
        ? "Idea"
        : Strings.head(own.substring(0, first).toUpperCase(Locale.ROOT) + own.substring(first), 60);
  }

  private void refuseDuplicate(String origin) {
    for (String name : new IdeaFinder(context.project()).names()) {
      if (input.name().isEmpty()
          ? StoredIdea.stateProblem(context.project(), name).isEmpty()
              && StoredIdea.read(context.project(), name)
                  .storedState()
                  .string("origin")
                  .equals(origin)
          : name.equals(FeatureFolderNamer.in(context.project().file("ideas"), input.name(), 60))) {
        throw new InputException(
            ErrorCode.EXISTS,
            "the idea " + name + " already exists",
            "continue it with `tenon idea explore "
                + SafeNames.shellQuote(name)
                + "`, or start a variant under another name");
      }
    }
  }

  /**
   * Reserves a free name by creating its folder, so that two ideas that are started at the same
   * time get different names.
   */
  private String reserveName(String stem) {
    Project project = context.project();
    Path ideas = project.requireInsideCheckout(project.file("ideas"));
    return ProcessLock.with(
        project.writeLock(),
        () -> {
          String name =
              TaskIdSequence.uniqueName(stem, taken -> Files.exists(ideas.resolve(taken)));
          FileOperations.createFolder(ideas.resolve(name));
          return name;
        });
  }

  // The ideas folder gets a .gitignore of its own, so the project's .gitignore is not changed.
  private void askWhetherToCommitIdeas() {
    Project project = context.project();
    Path ignore = project.requireInsideCheckout(project.file("ideas/.gitignore"));
    if (!Files.exists(ignore) && new IdeaFinder(project).names().isEmpty()) {
      boolean shared =
          new IdeaQuestionPrompter(context.session())
                  .choose(
                      "sharing",
                      "Should ideas stay private, or be committed with the project?",
                      List.of("private: git ignores them", "committed: the team sees them"))
              == 1;
      FileOperations.write(
          ignore,
          shared
              ? "# Ideas are committed. A line with * keeps them private.\n"
              : "# Ideas are private. Delete the next line to commit them.\n*\n");
    }
  }
}
