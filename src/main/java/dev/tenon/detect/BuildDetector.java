package dev.tenon.detect;

import java.util.Optional;

/**
 * Detects the builds of one family of build tools. To add a family, write a class like {@link
 * GoBuildDetector} and list it in {@link ProjectDetector}.
 */
interface BuildDetector {
  /** Returns the build unit in exactly this folder, if the folder has a build of this family. */
  Optional<BuildUnit> read(BuildDetectionFolder folder);
}
