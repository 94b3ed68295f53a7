package dev.tenon.run;

import dev.tenon.flow.Question;
import dev.tenon.flow.UserPrompter;
import dev.tenon.git.Git;
import dev.tenon.project.Project;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Offers {@code git init} to someone at a terminal who runs a plan outside any repository. */
public final class GitInitOffer {
  private GitInitOffer() {}

  /** The project, which is in a repository afterwards; or an error that says how to make one. */
  public static Project offer(Project project, @Nullable UserPrompter prompter) {
    Project proposed = propose(project, prompter);
    var unused = proposed.repository();
    return proposed;
  }

  /** The project, which is as it was unless the person says yes. */
  public static Project propose(Project project, @Nullable UserPrompter prompter) {
    if (project.findRepository().isEmpty() && prompter != null) {
      Question question =
          Question.closed(
              project.root()
                  + " is not in a git repository, and tasks land as commits. Run `git init` here?",
              "yes",
              "no");
      if (prompter.choose(question).equals(Optional.of("yes"))) {
        Git.from(project.environment(), project.root()).run("init", "-q");
        return Project.find(project.environment(), project.directory());
      }
    }

    return project;
  }
}
