package dev.tenon.format.merge;

import java.util.Objects;
import java.util.function.Function;

/** The three versions of a value in a merge: the common base and the two sides. */
public record MergeVersions<T>(T base, T ours, T theirs) {
  public <R> MergeVersions<R> map(Function<T, R> change) {
    return new MergeVersions<>(change.apply(base), change.apply(ours), change.apply(theirs));
  }

  /** Whether both sides have changed the value, in different ways. */
  public boolean hasConflict() {
    return !Objects.equals(ours, theirs)
        && !Objects.equals(base, ours)
        && !Objects.equals(base, theirs);
  }

  /** Returns the value of the side that changed it, or ours if both did. */
  public T changedValue() {
    return Objects.equals(base, ours) ? theirs : ours;
  }
}
