package dev.tenon.format.merge;

import java.util.Objects;
import java.util.function.Function;

/** The versions of a merge: what both sides began with, and what each has made of it. */
public record MergeVersions<T>(T base, T ours, T theirs) {
  public <R> MergeVersions<R> map(Function<T, R> change) {
    return new MergeVersions<>(change.apply(base), change.apply(ours), change.apply(theirs));
  }

  /** Whether both sides have changed it, and differently. */
  public boolean clashes() {
    return !Objects.equals(ours, theirs)
        && !Objects.equals(base, ours)
        && !Objects.equals(base, theirs);
  }

  /** The side that has changed it; ours if both have. */
  public T changed() {
    return Objects.equals(base, ours) ? theirs : ours;
  }
}
