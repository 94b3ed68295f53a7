package dev.tenon.workflow.run;

import dev.tenon.flow.Person;
import dev.tenon.flow.Question;
import dev.tenon.git.Git;
import dev.tenon.project.Project;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Offers {@code git init} to someone at a terminal who runs a plan outside any repository. */
public final class NewRepository {
  private NewRepository() {}

  /** The project, which is in a repository afterwards; or an error that says how to make one. */
  public static Project offer(Project project, @Nullable Person person) {
    Project proposed = propose(project, person);
    var unused = proposed.repository();
    return proposed;
  }

  /** The project, which is as it was unless the person says yes. */
  public static Project propose(Project project, @Nullable Person person) {
    if (project.findRepository().isEmpty() && person != null) {
      Question question =
          Question.closed(
              project.root()
                  + " is not in a git repository, and tasks land as commits. Run `git init` here?",
              "yes",
              "no");
      if (person.choose(question).equals(Optional.of("yes"))) {
        Git.from(project.environment(), project.root()).run("init", "-q");
        return Project.find(project.environment(), project.directory());
      }
    }

    return project;
  }
}
