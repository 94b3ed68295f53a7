package dev.tenon.setup.init;

import dev.tenon.agent.AgentFileLayout;
import dev.tenon.flow.AnswerMode;
import dev.tenon.flow.Question;
import dev.tenon.flow.UserPrompter;
import dev.tenon.project.Project;
import dev.tenon.run.GitInitOffer;
import dev.tenon.system.FileOperations;
import dev.tenon.system.InputException;
import java.util.Comparator;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What is settled before the flow starts, since its journal lies in the repository and its agent is
 * fixed.
 */
public final class InitPreconditions {
  static final String NONE = "none";

  private final AnswerMode answerMode;
  private final @Nullable UserPrompter prompter;
  private int asked;

  public InitPreconditions(AnswerMode answerMode, @Nullable UserPrompter prompter) {
    this.answerMode = answerMode;
    this.prompter = prompter;
  }

  /** How many questions the person has been asked. */
  public int asked() {
    return asked;
  }

  /** The project, in a new repository if it had none and the user agrees. */
  public Project repository(Project project) {
    if (project.findRepository().isPresent()
        || project.root().equals(FileOperations.real(project.environment().home()))) {
      return project;
    }
    if (answerMode.yes()) {
      return GitInitOffer.propose(project, question -> Optional.of("yes"));
    }
    if (answerMode.host() || prompter == null) {
      return project;
    }
    asked++;
    return GitInitOffer.propose(project, prompter);
  }

  /** The request, with the agent that someone at a terminal chooses. */
  public InitRequest agent(Project project, InitRequest request) {
    if (prompter == null
        || answerMode.yes()
        || answerMode.host()
        || answerMode.agents().namesAgent()
        || !lacksAgent(project, request)) {
      return request;
    }
    Question question = whichAgent(project);
    asked++;
    for (Question shown = question; ; ) {
      String answer = prompter.answer(shown).map(question::interpret).orElse(NONE);
      try {
        return answer.equals(NONE) ? request : request.naming(project, answer);
      } catch (InputException unknown) {
        shown = question.after("That cannot be used: " + unknown.getMessage() + ".\n");
      }
    }
  }

  static boolean lacksAgent(Project project, InitRequest request) {
    return !request.namesAgent() && project.config().agentSettings().agent() == null;
  }

  /** Those that are installed come first. */
  static Question whichAgent(Project project) {
    return Question.of(
        "Which coding agent do you use here?",
        Stream.concat(
                AgentFileLayout.names().stream()
                    .sorted(
                        Comparator.comparing(
                            name -> project.environment().program(name).isEmpty())),
                Stream.of(NONE))
            .toArray(String[]::new));
  }
}
