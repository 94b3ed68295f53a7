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
 * Asks the questions that must be answered before the flow starts: whether to create a repository,
 * and which agent to use. A flow keeps its journal in the repository, and cannot change its agent.
 */
public final class InitPrerequisitePrompter {
  static final String NONE = "none";

  private final AnswerMode answerMode;
  private final @Nullable UserPrompter prompter;
  private int questionCount;

  public InitPrerequisitePrompter(AnswerMode answerMode, @Nullable UserPrompter prompter) {
    this.answerMode = answerMode;
    this.prompter = prompter;
  }

  /** Returns how many questions the user has been asked. */
  public int questionCount() {
    return questionCount;
  }

  /**
   * Offers to create a git repository if the project has none, and returns the resulting project.
   */
  public Project offerRepository(Project project) {
    if (project.findRepository().isPresent()
        || project.root().equals(FileOperations.realPath(project.environment().home()))) {
      return project;
    }
    if (answerMode.yes()) {
      return GitInitOffer.offerIfNeeded(project, question -> Optional.of("yes"));
    }
    if (answerMode.host() || prompter == null) {
      return project;
    }
    questionCount++;
    return GitInitOffer.offerIfNeeded(project, prompter);
  }

  /**
   * Asks a person at a terminal to choose an agent if none is named, and returns the request with
   * that agent.
   */
  public InitCommandArguments askForAgent(Project project, InitCommandArguments request) {
    if (prompter == null
        || answerMode.yes()
        || answerMode.host()
        || answerMode.agents().namesAgent()
        || !lacksAgent(project, request)) {
      return request;
    }
    Question question = agentQuestion(project);
    questionCount++;
    for (Question shown = question; ; ) {
      String answer = prompter.answer(shown).map(question::interpret).orElse(NONE);
      try {
        return answer.equals(NONE) ? request : request.withAgent(project, answer);
      } catch (InputException unknown) {
        shown = question.withPrefix("That cannot be used: " + unknown.getMessage() + ".\n");
      }
    }
  }

  static boolean lacksAgent(Project project, InitCommandArguments request) {
    return !request.namesAgent() && project.config().agentSettings().agent() == null;
  }

  /** Returns the question about the agent. Installed agents are listed first. */
  static Question agentQuestion(Project project) {
    return Question.of(
        "Which coding agent do you use here?",
        Stream.concat(
                AgentFileLayout.names().stream()
                    .sorted(
                        Comparator.comparing(
                            name -> project.environment().findProgram(name).isEmpty())),
                Stream.of(NONE))
            .toArray(String[]::new));
  }
}
