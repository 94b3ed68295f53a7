package dev.tenon.cluster;

import dev.tenon.os.ClassArchive;
import dev.tenon.os.Disk;
import dev.tenon.os.InputException;
import dev.tenon.os.Names;

/** Temporal's libraries are large, so a release has them in a second archive. */
public final class Sdk {
  private Sdk() {}

  /** Must come before any class that uses them is touched. */
  public static void require() {
    if (Sdk.class.getResource("/io/temporal/client/WorkflowClient.class") == null) {
      throw new InputException(
          "no-cluster",
          "this install lacks the libraries for Temporal",
          "unpack the release's second archive into it: tar -xzf tenon-cluster-"
              + Sdk.class.getPackage().getImplementationVersion()
              + ".tar.gz --strip-components 1 -C "
              + Names.quoted(Disk.parent(Disk.parent(ClassArchive.jar())).toString()));
    }
  }
}
