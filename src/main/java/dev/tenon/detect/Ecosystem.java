package dev.tenon.detect;

import java.util.Optional;

/**
 * Detects the builds of one family of build tools. To add a family, write a class like {@link
 * GoEcosystem} and list it in {@link ProjectDetector}.
 */
interface Ecosystem {
  /** Returns the build unit in exactly this folder, if the folder has a build of this family. */
  Optional<BuildUnit> read(ProjectFolder folder);
}
