package dev.tenon.detect;

import java.util.Optional;

/**
 * A family of build tools. A new one is a file like {@link GoEcosystem}, and a line in {@link
 * ProjectDetector}.
 */
interface Ecosystem {
  /** What is built in this very folder, if it is of this family. */
  Optional<BuildUnit> read(ProjectFolder folder);
}
