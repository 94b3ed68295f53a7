package dev.tenon.workflow.init;

import dev.tenon.agent.Client;
import dev.tenon.flow.Driver;
import dev.tenon.flow.Person;
import dev.tenon.flow.Question;
import dev.tenon.os.Disk;
import dev.tenon.os.InputException;
import dev.tenon.project.Project;
import dev.tenon.workflow.run.NewRepository;
import java.util.Comparator;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What is settled before the flow starts, since its journal lies in the repository and its agent is
 * fixed.
 */
public final class Prelude {
  static final String NONE = "none";

  private Prelude() {}

  /** The project, in a new repository if it had none and the user agrees. */
  public static Project repository(Project project, Driver driver, @Nullable Person person) {
    if (project.findRepository().isPresent()
        || project.root().equals(Disk.real(project.environment().home()))) {
      return project;
    }
    Person asked = driver.yes() ? question -> Optional.of("yes") : driver.host() ? null : person;
    return NewRepository.propose(project, asked);
  }

  /** The request, with the agent that someone at a terminal chooses. */
  public static InitRequest agent(
      Project project, InitRequest request, Driver driver, @Nullable Person person) {
    if (person == null
        || driver.yes()
        || driver.host()
        || driver.agents().namesAgent()
        || !lacksAgent(project, request)) {
      return request;
    }
    Question question = whichAgent(project);
    for (Question asked = question; ; ) {
      String answer = person.answer(asked).map(question::interpret).orElse(NONE);
      try {
        return answer.equals(NONE) ? request : request.naming(project, answer);
      } catch (InputException unknown) {
        asked = question.after("That cannot be used: " + unknown.getMessage() + ".\n");
      }
    }
  }

  static boolean lacksAgent(Project project, InitRequest request) {
    return !request.namesAgent() && project.config().staffing().agent() == null;
  }

  /** Those that are installed come first. */
  static Question whichAgent(Project project) {
    return Question.of(
        "Which coding agent do you use here?",
        Stream.concat(
                Client.names().stream()
                    .sorted(
                        Comparator.comparing(
                            name -> project.environment().program(name).isEmpty())),
                Stream.of(NONE))
            .toArray(String[]::new));
  }
}
