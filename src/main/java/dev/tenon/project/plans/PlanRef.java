package dev.tenon.project.plans;

import dev.tenon.system.StoredAs;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * A plan as flows and landings record it, so that a later process reads it in the same way.
 *
 * @param format null to go by content and place
 * @param part which plan of a file that holds several; null for its usual one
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

  /** Equal for one plan, however it is read. */
  public String subject() {
    return path + (part == null || part.isEmpty() ? "" : ":" + part);
  }
}
