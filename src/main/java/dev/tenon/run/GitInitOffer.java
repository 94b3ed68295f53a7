package dev.tenon.run;

import dev.tenon.flow.Question;
import dev.tenon.flow.UserPrompter;
import dev.tenon.git.Git;
import dev.tenon.project.Project;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Offers to run {@code git init} when a user at a terminal runs a plan outside any repository. */
public final class GitInitOffer {
  private GitInitOffer() {}

  /**
   * Makes the offer, and returns the project. If there is still no repository, it throws an error
   * that says how to create one.
   */
  public static Project offerAndRequireRepository(
      Project project, @Nullable UserPrompter prompter) {
    Project proposed = offerIfNeeded(project, prompter);
    var unused = proposed.repository();
    return proposed;
  }

  /** Makes the offer, and returns the project. Nothing changes unless the user agrees. */
  public static Project offerIfNeeded(Project project, @Nullable UserPrompter prompter) {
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
