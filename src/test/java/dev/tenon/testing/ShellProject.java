package dev.tenon.testing;

import java.nio.file.Path;

/**
 * A project whose tests are shell scripts, run by a gate that prints TAP. The test {@code
 * t/NAME.sh} expects {@code NAME.txt} to say "good".
 */
public final class ShellProject {
  public static final String GATE = "sh test.sh";

  private ShellProject() {}

  public static Sandbox init(Path dir, String... tests) {
    Sandbox repo =
        Sandbox.init(dir)
            .write(
                "test.sh",
                """
        echo run >> "$SIDE/gate-runs"
        echo 'TAP version 13'
        code=0
        for test in t/*.sh; do
          said=$(sh $test 2>&1)
          case $? in
            0) echo "ok - $test" ;;
            77) echo "ok - $test # SKIP" ;;
            *) echo "not ok - $test"; echo "# $said"; code=1 ;;
          esac
        done
        seq 1 3000
        exit $code
        """);
    for (String name : tests) {
      repo.write(name + ".txt", "good\n").write("t/" + name + ".sh", test(name) + "\n");
    }
    repo.write(".tenon/config.yaml", "gates: ['" + GATE + "']\n")
        .sh("git add -A && git commit -qm 'chore: add tests'");
    return repo;
  }

  public static String test(String name) {
    return "grep -q good " + name + ".txt || { echo " + name + " is wrong; exit 1; }";
  }
}
