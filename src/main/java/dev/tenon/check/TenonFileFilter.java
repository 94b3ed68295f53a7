package dev.tenon.check;

import java.util.function.Predicate;
import java.util.regex.Pattern;

/**
 * Tells Tenon's own records from the project's code, by git's paths. A change to a record, such as
 * a tick in the plan, is no reason to run a command again. A script under {@code .tenon} is code.
 *
 * @param plan tells the files of the plan, which may lie outside {@code .tenon}
 */
public record TenonFileFilter(Predicate<String> plan) implements Predicate<String> {
  private static final Pattern DOCUMENT =
      Pattern.compile("\\.(?:md|ya?ml|json|html|txt|png|gitignore)$");

  @Override
  public boolean test(String path) {
    return (path.startsWith(".tenon/") || path.contains("/.tenon/") || plan.test(path))
        && DOCUMENT.matcher(path).find();
  }
}
