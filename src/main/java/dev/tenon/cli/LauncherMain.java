package dev.tenon.cli;

import dev.tenon.system.ClassDataSharingArchive;
import java.nio.file.Path;

/**
 * The main class that the launcher scripts start. It starts a rebuild of the class-data archive if
 * necessary, and then runs the command.
 */
public final class LauncherMain {
  private LauncherMain() {}

  public static void main(String[] arguments) {
    String archive = System.getProperty("tenon.archive", "");
    boolean inUse =
        Boolean.getBoolean("tenon.archive.offered")
            && System.getProperty("java.vm.info", "").contains("sharing")
            && new ClassDataSharingArchive(Path.of(archive)).hasTheSameLibraries();
    if (!inUse && !archive.isEmpty()) {
      ClassDataSharingArchive.renewInBackground(archive);
    }
    Main.main(arguments);
  }
}
