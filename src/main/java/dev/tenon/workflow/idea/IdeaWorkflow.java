package dev.tenon.workflow.idea;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tenon.agent.Nesting;
import dev.tenon.os.InputException;
import dev.tenon.os.Names;
import dev.tenon.os.StoredAs;
import dev.tenon.os.Words;
import dev.tenon.workflow.Report;
import dev.tenon.workflow.Workbench;
import dev.tenon.workflow.Workflow;
import dev.tenon.workflow.document.IdeaState;
import dev.tenon.workflow.document.Lint;
import dev.tenon.workflow.document.Md;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One sitting on an idea. */
public final class IdeaWorkflow implements Workflow<IdeaWorkflow.Input> {
  @StoredAs("Step")
  public enum Step {
    NEW,
    EXPLORE,
    RESEARCH,
    VALIDATE,
    REFINE,
    PARK,
    GRADUATE;

    String word() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /**
   * The name is empty for a new idea that has only a text. That of a new one is as it was typed.
   */
  @StoredAs("Input")
  public record Input(
      Step step,
      String name,
      String text,
      boolean force,
      boolean concept,
      @Nullable String feature,
      boolean replace) {
    private static final int MOST_WORDS_OF_A_NAME = 3;

    public static Input of(Step step, String name, String text, boolean force) {
      return new Input(step, name, text, force, false, null, false);
    }

    /** The words are a name, a text, or a name and then a text in quotes. */
    public static Input opening(List<String> words) {
      String all = String.join(" ", words).strip();
      if (all.codePoints().noneMatch(Character::isLetterOrDigit)) {
        throw new InputException(
            "usage",
            "the idea has neither a name nor a text",
            "give one, as in `tenon idea new \"what you have in mind\"`");
      }
      if (words.size() == 2 && isWord(words.get(0)) && !isWord(words.get(1))) {
        return of(Step.NEW, words.get(0), words.get(1).strip(), false);
      }
      // Some scripts have no spaces, so length counts too.
      boolean isName =
          all.split("\\s+", -1).length <= MOST_WORDS_OF_A_NAME && all.getBytes(UTF_8).length <= 40;
      return isName ? of(Step.NEW, all, "", false) : of(Step.NEW, "", all, false);
    }

    /** The words are a name and a text. The name may be left out before a text in quotes. */
    public static Input saying(Step step, Ideas ideas, List<String> words) {
      boolean named = !words.isEmpty() && isWord(words.get(0));
      return of(
          step,
          ideas.pick(named ? words.get(0) : null),
          String.join(" ", words.subList(named ? 1 : 0, words.size())).strip(),
          false);
    }

    private static boolean isWord(String text) {
      return text.matches("\\S+");
    }
  }

  @Override
  public String name() {
    return "idea";
  }

  @Override
  public Class<Input> inputType() {
    return Input.class;
  }

  @Override
  public String subject(Input input) {
    return input.step + " " + (input.name.isEmpty() ? input.text : Names.slug(input.name, 60));
  }

  @Override
  public Report run(Input input, Workbench bench) {
    Nesting.refuseEdits(bench.project());
    var sitting = new Sitting(input.step);
    if (input.step == Step.NEW) {
      return finish(bench, new Opening(bench, input).hold(sitting), sitting);
    }
    Idea idea = Idea.read(bench.project(), new Ideas(bench.project()).pick(input.name));
    if (bench.flow().recall("recap", Recap.class).isEmpty()
        && idea.state() == IdeaState.GRADUATED) {
      throw new InputException(
          "graduated",
          idea.name() + " has graduated: " + Offspring.of(idea).get(0).name() + " was made from it",
          "change that, or start a variant with `tenon idea new "
              + Names.quoted(idea.name() + "-2")
              + "`");
    }
    var readiness = new Readiness(idea);
    List<String> missing =
        input.step == Step.REFINE
            ? readiness.missingToRefine()
            : input.step == Step.GRADUATE ? readiness.missingToGraduate() : List.of();
    if (!missing.isEmpty() && !input.force) {
      return new IdeaReport(
          idea,
          List.of(
              "It is not ready to "
                  + input.step.word()
                  + ". --force goes on regardless, and is recorded."),
          false,
          missing);
    }
    if (!missing.isEmpty()) {
      sitting.forced.addAll(missing);
      sitting.notes.add("Forced, without these:\n\n" + Md.list(missing));
    }
    Recap recap = Recap.of(bench, Optional.of(idea));
    if (bench.flow().isAttended() && input.step != Step.PARK && input.step != Step.GRADUATE) {
      bench
          .listener()
          .note(
              idea.name()
                  + " is "
                  + idea.state()
                  + ", after "
                  + Words.count(idea.sittings().size(), "sitting")
                  + ". "
                  + Words.oneLine(idea.draft().get(Part.SUMMARY.heading)));
    }
    switch (input.step) {
      case RESEARCH -> Survey.hold(bench, recap, sitting);
      case VALIDATE -> validate(bench, recap, sitting);
      case GRADUATE -> new Graduation(bench, idea, input).hold(sitting);
      case PARK -> park(input.text, sitting);
      default -> new Talk(bench, recap, sitting).hold(idea.name(), input.text);
    }
    return finish(bench, idea.name(), sitting);
  }

  private static void validate(Workbench bench, Recap recap, Sitting sitting) {
    Map<Point, String> answers = new Examination(bench, recap, sitting).hold(Point.VALIDATION);
    Map.of(
            Point.PROBLEM,
            Part.PROBLEM,
            Point.IMPACT,
            Part.IMPACT,
            Point.USERS,
            Part.USERS,
            Point.SIMPLICITY,
            Part.SUMMARY)
        .forEach(
            (point, part) -> {
              if (answers.containsKey(point)
                  && new Draft(recap.draft()).get(part.heading).isEmpty()) {
                sitting.add(part, answers.get(point));
              }
            });
  }

  private static void park(String reason, Sitting sitting) {
    sitting.summary = reason.isEmpty() ? "Set aside" : reason;
    sitting.notes.add(reason.isEmpty() ? "Set aside." : "> " + Md.line(reason));
  }

  private static Report finish(Workbench bench, String name, Sitting sitting) {
    Idea idea = new Ledger(bench, name).record(sitting);
    var readiness = new Readiness(idea);
    var remarks = new ArrayList<>(sitting.remarks);
    Lint.of(idea.paper(), List.of())
        .forEach(
            problem ->
                remarks.add(idea.paper().name() + ":" + problem.line() + ": " + problem.message()));
    return sitting.step == Step.VALIDATE
        ? new IdeaReport(idea, remarks, readiness.isValidated(), readiness.missingToRefine())
        : new IdeaReport(idea, remarks, true);
  }
}
