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

  private final Driver driver;
  private final @Nullable Person person;
  private int asked;

  public Prelude(Driver driver, @Nullable Person person) {
    this.driver = driver;
    this.person = person;
  }

  /** How many questions the person has been asked. */
  public int asked() {
    return asked;
  }

  /** The project, in a new repository if it had none and the user agrees. */
  public Project repository(Project project) {
    if (project.findRepository().isPresent()
        || project.root().equals(Disk.real(project.environment().home()))) {
      return project;
    }
    if (driver.yes()) {
      return NewRepository.propose(project, question -> Optional.of("yes"));
    }
    if (driver.host() || person == null) {
      return project;
    }
    asked++;
    return NewRepository.propose(project, person);
  }

  /** The request, with the agent that someone at a terminal chooses. */
  public InitRequest agent(Project project, InitRequest request) {
    if (person == null
        || driver.yes()
        || driver.host()
        || driver.agents().namesAgent()
        || !lacksAgent(project, request)) {
      return request;
    }
    Question question = whichAgent(project);
    asked++;
    for (Question shown = question; ; ) {
      String answer = person.answer(shown).map(question::interpret).orElse(NONE);
      try {
        return answer.equals(NONE) ? request : request.naming(project, answer);
      } catch (InputException unknown) {
        shown = question.after("That cannot be used: " + unknown.getMessage() + ".\n");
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
