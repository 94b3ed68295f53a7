package dev.tenon.run.cluster;

import dev.tenon.system.ClassDataSharingArchive;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.FileOperations;
import dev.tenon.system.InputException;
import dev.tenon.system.SafeNames;

/**
 * Checks that the Temporal SDK is installed. It is large, so a release ships it in a second
 * archive.
 */
public final class TemporalSdkCheck {
  private TemporalSdkCheck() {}

  /** Throws if the SDK is missing. Call it before loading any class that uses the SDK. */
  public static void require() {
    if (TemporalSdkCheck.class.getResource("/io/temporal/client/WorkflowClient.class") == null) {
      throw new InputException(
          ErrorCode.NO_CLUSTER,
          "this installation of Tenon does not include the libraries for Temporal",
          "unpack the release's second archive into it: tar -xzf tenon-cluster-"
              + TemporalSdkCheck.class.getPackage().getImplementationVersion()
              + ".tar.gz --strip-components 1 -C "
              + SafeNames.shellQuote(
                  FileOperations.parent(FileOperations.parent(ClassDataSharingArchive.jar()))
                      .toString()));
    }
  }
}
