package dev.tenon.release;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.system.FileOperations;
import dev.tenon.system.InterruptFlag;
import dev.tenon.system.ProcessLock;
import dev.tenon.testing.ChildProcess;
import dev.tenon.testing.CommandOutcome;
import dev.tenon.testing.NeedsTools;
import dev.tenon.testing.Sandbox;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The installed launcher, and the class-data archive that it keeps in the user's cache. */
@NeedsTools
class InstalledLauncherTest {
  @TempDir Path dir;
  private Sandbox user;
  private Path release;
  private Path cache;

  @BeforeEach
  void install() {
    user = Sandbox.init(dir).plan(Sandbox.task("T1"));
    // Java 17 archives no class from a path with a space.
    release = ReleaseArtifacts.unpack(user, FileOperations.realPath(dir).resolve("tools-of-mine"));
    cache = user.environment().home().resolve(".cache/tenon");
    user.env("RELEASE", release.toString())
        .env("CACHE", cache.toString())
        .env("TENON_JAVA_OPTS", "-Xlog:class+load:file=" + user.side("classes") + "::filecount=0");
  }

  @AfterEach
  void awaitMakers() {
    while (makers().findAny().isPresent()) {
      InterruptFlag.sleep(50);
    }
  }

  @Test
  void itSurvivesAKillTwoFirstUsesAndDamageAndOldOnesGo() {
    assertThat(next()).isFalse();
    user.sh("until [ -f \"$CACHE\"/draft-*/classes ]; do sleep 0.02; done");
    makers()
        .flatMap(maker -> Stream.concat(Stream.of(maker), maker.descendants()))
        .toList()
        .forEach(ProcessHandle::destroyForcibly);
    awaitMakers();
    assertThat(names()).noneMatch(name -> name.contains(".jsa"));
    trainBriefly();

    user.sh(
        "cd \"$CACHE\"; for n in 1 2 3 4 5; do touch -t 20200${n}010000 $n.jsa $n.jsa.note; done");
    List.of(start(), start()).forEach(InstalledLauncherTest::assertClean);
    awaitMakers();
    assertThat(names())
        .hasSize(9)
        .contains("3.jsa", "4.jsa", "5.jsa")
        .noneMatch(name -> name.matches("[12]\\..*|draft.*"));
    assertThat(next()).isTrue();
    assertThat(makers()).isEmpty();

    // Java 17 would crash on this.
    user.sh(
        "f=$(ls \"$CACHE\"/_*.jsa); head -c $(($(wc -c < \"$f\") / 2)) \"$f\" > cut; cat cut > \"$f\"; rm cut");
    assertRenews();

    user.env("CLUSTER", ReleaseArtifacts.clusterArchive().toString())
        .sh("tar -xzf \"$CLUSTER\" --strip-components 1 -C \"$RELEASE\"");
    assertRenews();
    assertThat(user.sh("ls -A \"$HOME\"").lines()).containsOnly(".cache", ".gitconfig");
  }

  @Test
  void anUpgradeOfJavaOrTenonRenewsItAndAnotherJavaGetsItsOwn() {
    trainBriefly();
    user.env("OLD", ReleaseArtifacts.java(17))
        .env("NEW", ReleaseArtifacts.java(25))
        .env("JAVA_HOME", dir + "/java");
    user.sh("ln -s \"$OLD\" ../java");
    assertRenews();
    user.sh("rm ../java; ln -s \"$NEW\" ../java");
    assertRenews();
    user.sh("rm ../java; touch -t 203001010000 \"$RELEASE/lib/tenon.jar\"");
    user.env("JAVA_HOME", ReleaseArtifacts.java(17));
    assertRenews();
    user.sh("touch \"$RELEASE/lib/tenon.jar\"");
    assertRenews();
    assertThat(names()).filteredOn(name -> name.endsWith(".jsa")).hasSize(2);
  }

  @Test
  void noMakerStartsWhileAnotherWorksOrWhereNothingCanBeWritten() {
    ProcessLock.run(
        cache.resolve("lock"),
        () -> {
          assertThat(next()).isFalse();
          assertThat(user.sign("classes")).contains("ClassDataSharingArchive");
          assertThat(makers()).isEmpty();
        });
    user.env("XDG_CACHE_HOME", user.root().resolve("README").toString());
    assertThat(next()).isFalse();
    assertThat(makers()).isEmpty();
  }

  @Test
  void theUsualStartCallsNoProgramButJavaInAnyShell() {
    user.script("../tools/java", "printf '%s\\n' \"$@\" >> \"$SIDE/calls\"")
        .script("../tools/git", "");
    user.sh("JAVA_HOME= PATH=$PWD/../tools \"$RELEASE/bin/tenon\"");
    String archive = user.sign("calls").replaceFirst("(?s).*-Dtenon.archive=([^\n]*).*", "$1");
    user.env("ARCHIVE", archive)
        .sh("mkdir -p \"$CACHE\"; touch -t 202001010000 \"$ARCHIVE\" \"$ARCHIVE.note\"");
    for (String shell : List.of("dash", "bash", "busybox")) {
      user.needs(shell);
      FileOperations.delete(user.side("calls"));
      CommandOutcome started =
          user.start(
                  List.of(
                      "sh",
                      "-c",
                      "shell=$(command -v $0); JAVA_HOME= PATH=$PWD/../tools $shell $1 \"$RELEASE/bin/tenon\" 'a  *' ''",
                      shell,
                      shell.equals("busybox") ? "sh" : ""))
              .await();
      assertThat(started.exits(0).err()).isEmpty();
      assertThat(FileOperations.read(user.side("calls")).orElseThrow().lines())
          .startsWith("@" + release + "/lib/jvm.options", "-XX:SharedArchiveFile=" + archive)
          .endsWith("-jar", release + "/lib/tenon.jar", "a  *", "");
    }
  }

  @Test
  void anOldJavaOrALauncherWithoutItsFolderIsNamed() {
    user.script("../old/bin/java", "echo 'Unrecognized option' >&2; exit 1");
    user.env("JAVA_HOME", dir + "/old");
    start().await().exits(2).says("older than 17", "JAVA_HOME");
    user.sh("cp \"$RELEASE/bin/tenon\" .");
    user.start(List.of("./tenon")).await().exits(2).says("tenon.jar is missing", "link to");
  }

  /** When an archive is renewed does not depend on what is in it. LauncherTest has a whole one. */
  private void trainBriefly() {
    try (FileSystem jar = FileSystems.newFileSystem(release.resolve("lib/tenon.jar"))) {
      Files.writeString(jar.getPath("training/commands.txt"), "next --json\n");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void assertRenews() {
    assertThat(next()).isFalse();
    awaitMakers();
    assertThat(next()).isTrue();
  }

  /** Calls Tenon, and tells whether its classes came from an archive. */
  private boolean next() {
    assertClean(start());
    return user.sign("classes").contains("dev.tenon.cli.Main source: shared objects file");
  }

  private ChildProcess start() {
    return user.start(List.of(release + "/bin/tenon", "next", "--json"));
  }

  private static void assertClean(ChildProcess call) {
    CommandOutcome outcome = call.await().exits(0);
    assertThat(outcome.taskIds()).containsExactly("T1");
    assertThat(outcome.err()).isEmpty();
  }

  private List<String> names() {
    return FileOperations.list(cache).stream().map(Path::toFile).map(File::getName).toList();
  }

  /** The makers for this test's own installation. */
  private Stream<ProcessHandle> makers() {
    return ProcessHandle.allProcesses()
        .filter(
            process ->
                process
                    .info()
                    .commandLine()
                    .filter(line -> line.contains(release + "/") && line.contains("ArchiveBuilder"))
                    .isPresent());
  }
}
