package dev.tenon.planning.drafting;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import dev.tenon.feature.documents.DocumentLinter;
import dev.tenon.feature.documents.MarkdownDocument;
import dev.tenon.format.nativeplan.NativePlanTextEditor;
import dev.tenon.model.Plan;
import dev.tenon.model.PlanProblem;
import dev.tenon.model.PlanValidator;
import dev.tenon.project.PromptRenderer;
import dev.tenon.system.ErrorCode;
import dev.tenon.text.markdown.MarkdownSections;
import dev.tenon.workflow.WorkflowContext;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Shows a plan or a document to the user, who approves it, edits it or asks for changes. */
public final class DocumentApprovalPrompt {

  /**
   * The changes that the user asked for ({@code words}), and the text that they were shown. Both
   * are empty in the first round.
   */
  public record ChangeRequest(int round, String words, String text) {
    public static final ChangeRequest FIRST = new ChangeRequest(1, "", "");

    /**
     * Returns the request for the next round. It keeps the earlier changes, so that the author does
     * not undo them.
     */
    public ChangeRequest next(String answer, String seen) {
      return new ChangeRequest(
          round + 1, (words + "\n" + MarkdownSections.list(Stream.of(answer))).strip(), seen);
    }

    public Map<String, Object> promptValues() {
      return Map.of("wish", words, "previous", PromptRenderer.wrapAsMaterial(text));
    }
  }

  /** Asks the user about the text of one round. */
  public interface Asker {
    /**
     * Returns "" if the user approves, {@link SaveQuestion#EDIT} if they want to edit the text, or
     * else the changes that they ask for. A rejection stops the flow. {@code shown} is what to show
     * the user.
     */
    String ask(int round, String text, String shown);
  }

  private final WorkflowContext context;
  private final String what;
  private final String key;

  /** Takes a text and its diff, which may be "", and returns what the user is shown. */
  private final BinaryOperator<String> view;

  private final BinaryOperator<String> faults;
  private final @Nullable MarkdownDocument earlier;

  /**
   * Creates an approval for a plan or a list. {@code what} is the noun to use in the question, such
   * as "plan", and {@code summary} turns the text into what the user is shown.
   */
  public DocumentApprovalPrompt(
      WorkflowContext context, String what, UnaryOperator<String> summary) {
    this(
        context,
        "review",
        what,
        (text, diff) -> diff.isEmpty() ? summary.apply(text) : diff + "\n" + summary.apply(text),
        DocumentApprovalPrompt::describePlanErrors,
        null);
  }

  /**
   * {@code faults} takes a file's name and its edited text, and returns one line for each error.
   */
  private DocumentApprovalPrompt(
      WorkflowContext context,
      String key,
      String what,
      BinaryOperator<String> view,
      BinaryOperator<String> faults,
      @Nullable MarkdownDocument earlier) {
    this.key = key;
    this.faults = faults;
    this.context = context;
    this.what = what;
    this.view = view;
    this.earlier = earlier;
  }

  /**
   * Creates an approval for a document that will be saved at {@code path}. The user sees the whole
   * document, or the diff if it is changed, and its lint problems. {@code key} distinguishes it
   * from the flow's other approvals.
   */
  public static DocumentApprovalPrompt forDocument(
      WorkflowContext context, String key, String what, Path path) {
    Function<String, MarkdownDocument> document =
        text -> new MarkdownDocument(context.project(), path, text);
    // Ignore two problems: the document may link to others that are not saved yet, and it has not
    // been approved yet.
    Function<String, Stream<PlanProblem>> problems =
        text ->
            DocumentLinter.findProblems(document.apply(text), List.of()).stream()
                .filter(
                    problem ->
                        !Set.of(ErrorCode.BROKEN_LINK, ErrorCode.UNAPPROVED)
                            .contains(problem.code()));
    return new DocumentApprovalPrompt(
        context,
        "approve-" + key,
        what,
        (text, diff) ->
            ((diff.isEmpty() ? document.apply(text).body() : diff).strip()
                    + "\n\n"
                    + problems
                        .apply(text)
                        .map(problem -> "Warning: " + problem.message() + ".\n")
                        .collect(joining()))
                .strip(),
        (name, text) -> errors(name, problems.apply(text)),
        MarkdownDocument.read(context.project(), path).orElse(null));
  }

  /** Returns a copy that also shows {@code note}'s result below the text. */
  public DocumentApprovalPrompt withNote(UnaryOperator<String> note) {
    return new DocumentApprovalPrompt(
        context,
        key,
        what,
        (text, diff) -> (view.apply(text, diff) + "\n\n" + note.apply(text)).strip(),
        faults,
        earlier);
  }

  /**
   * Returns a copy that shows the diff from this version. Without one, it is from the last round.
   */
  public DocumentApprovalPrompt comparedTo(@Nullable MarkdownDocument version) {
    return new DocumentApprovalPrompt(context, key, what, view, faults, version);
  }

  public static String key(String stem, int round) {
    return round == 1 ? stem : stem + "-" + round;
  }

  /** Asks for approval of a text that only the user can edit, and returns the approved text. */
  public String approveWithoutAuthor(String text) {
    return approve(changeRequest -> text, false);
  }

  /**
   * Calls {@code author} for a text, and again after each request for changes, until the user
   * approves. Returns the approved text. Without a model, {@code author} is called only once.
   */
  public String approve(Function<ChangeRequest, String> author) {
    return approve(author, context.responders().canThink("planner"));
  }

  /**
   * Like {@link #approve(Function)}, but asks the caller's own question instead of "Save this?".
   */
  public String approve(Function<ChangeRequest, String> author, Asker asker) {
    return approve(author, true, asker);
  }

  private String approve(Function<ChangeRequest, String> author, boolean rewrites) {
    return approve(
        author,
        rewrites,
        (round, text, shown) ->
            SaveQuestion.ask(context.session(), key(key, round), shown, what, true, rewrites));
  }

  private String approve(Function<ChangeRequest, String> author, boolean rewrites, Asker asker) {
    ChangeRequest changeRequest = ChangeRequest.FIRST;
    String text = author.apply(changeRequest);
    var previous =
        new MarkdownDocument(
            context.project(), context.project().directory().resolve(what.replace(' ', '-')), text);
    while (true) {
      int round = changeRequest.round();
      String answer =
          asker.ask(
              round,
              text,
              view.apply(
                  text, requireNonNullElse(earlier, previous).diffTo(previous.withText(text))));
      previous = previous.withText(text);
      if (answer.isEmpty()) {
        return text;
      } else if (answer.equals(SaveQuestion.EDIT) || !rewrites) {
        text = new ManualDraftEditor(context, faults).edit(round, text);
        changeRequest = new ChangeRequest(round + 1, changeRequest.words(), text);
      } else {
        changeRequest = changeRequest.next(answer, text);
        text = author.apply(changeRequest);
      }
    }
  }

  private static String describePlanErrors(String name, String text) {
    Plan plan = new NativePlanTextEditor(text, name).plan();
    return plan.tasks().isEmpty()
        ? name + " has no tasks.\n"
        : errors(name, PlanValidator.errors(plan).stream());
  }

  private static String errors(String name, Stream<PlanProblem> problems) {
    return problems
        .filter(PlanProblem::isError)
        .map(
            problem ->
                name
                    + ":"
                    + problem.line()
                    + ": "
                    + problem.message()
                    + "; "
                    + problem.remedy()
                    + "\n")
        .collect(joining());
  }
}
