package dev.tenon.project.knowledge;

import dev.tenon.project.Project;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.InputException;

/** The input errors that the commands for rules and for lessons have in common. */
public final class RuleAndLessonErrors {
  private RuleAndLessonErrors() {}

  public static InputException outsideProject(String file) {
    return new InputException(
        ErrorCode.OUTSIDE_PROJECT,
        file + " is outside the project",
        "name a file or folder inside the project");
  }

  /**
   * Throws if the text contains a secret. {@code noun} names the text in the message, as in "rule".
   */
  public static void requireNoSecret(Project project, String noun, String text) {
    project
        .environment()
        .secrets()
        .variableNamesIn(text)
        .forEach(
            name -> {
              throw new InputException(
                  ErrorCode.SECRET,
                  "this "
                      + noun
                      + " contains the value of "
                      + name
                      + ", and "
                      + noun
                      + "s are committed",
                  "leave the secret out");
            });
  }
}
