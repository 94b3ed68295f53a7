package dev.tenon.project.plans;

import dev.tenon.system.StoredAs;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * A reference to a plan that flows and landings store, so that a later process reads the plan in
 * the same way.
 *
 * @param format the format's name, or null to detect it from the file's content and location
 * @param part which plan to read in a file that holds several, or null for the default one
 */
@StoredAs("PlanRef")
public record PlanRef(String path, @Nullable String format, @Nullable String part) {
  public static PlanRef of(Path path) {
    return new PlanRef(path.toString(), null, null);
  }

  /** The same plan in another checkout. */
  public PlanRef at(Path other) {
    return new PlanRef(other.toString(), format, part);
  }

  /** Returns a key that identifies the plan, whichever format it is read in. */
  public String subject() {
    return path + (part == null || part.isEmpty() ? "" : ":" + part);
  }
}
