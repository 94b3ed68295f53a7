package dev.tenon.check.sandbox;

import dev.tenon.check.sandbox.SandboxPolicy.Access;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Turns a policy into arguments for bubblewrap, which gives the job its own view of the files.
 *
 * @param ownSession whether bubblewrap must take the job away from the terminal, because no {@code
 *     setsid} has done so
 * @param asRoot whether the user is root
 */
record Bubblewrap(Path program, boolean ownSession, boolean asRoot) implements SandboxProgram {
  static final Path TMP = Path.of("/tmp");
  private static final Pattern DENIED = Pattern.compile("(?i)read-only file system|\\bEROFS\\b");

  @Override
  public String name() {
    return "bwrap";
  }

  @Override
  public List<String> prefix(SandboxPolicy policy) {
    var words = new ArrayList<>(List.of(program.toString()));
    // The job sees only its own processes, since /proc would show it the files of any other.
    // There is no --die-with-parent, which would kill a server when the Java thread that started it
    // ends.
    add(words, "--ro-bind / / --dev /dev --proc /proc --unshare-pid --unshare-ipc");
    add(words, "--tmpfs /tmp --setenv TMPDIR /tmp --unsetenv TMP --unsetenv TEMP --cap-drop ALL");
    if (asRoot) {
      // Without this one capability, root could not start a nested sandbox such as Codex's.
      add(words, "--cap-add CAP_SETFCAP");
    }
    if (ownSession) {
      words.add("--new-session");
    }
    if (!policy.network()) {
      words.add("--unshare-net");
    }
    Set<Path> fixed = policy.fixedFolders();
    var mounts = new TreeMap<>(policy.rules());
    // A folder that is a mount point cannot be renamed.
    fixed.forEach(folder -> mounts.put(folder, Access.WRITABLE));
    var last = new ArrayList<String>();
    mounts.forEach(
        (path, access) -> {
          if (!fixed.contains(path) && access == inherited(policy, path)) {
            return;
          }
          String name = path.toString();
          // A path may vanish before the job starts, as another attempt's worktree does.
          if (access != Access.HIDDEN) {
            words.addAll(
                List.of(access == Access.WRITABLE ? "--bind-try" : "--ro-bind-try", name, name));
          } else if (Files.isDirectory(path)) {
            words.addAll(List.of("--tmpfs", name));
            last.addAll(List.of("--remount-ro", name));
          } else if (Files.exists(path)) {
            words.addAll(List.of("--dev-bind", "/dev/null", name));
          }
        });
    words.addAll(last);
    words.add("--");
    return words;
  }

  // The private /tmp starts empty, so whatever has no rule there is hidden.
  private static Access inherited(SandboxPolicy policy, Path path) {
    boolean inTmp = path.startsWith(TMP);
    boolean hasRule =
        Stream.iterate(
                path.getParent(),
                parent -> parent != null && (!inTmp || parent.startsWith(TMP)),
                Path::getParent)
            .anyMatch(policy.rules()::containsKey);
    if (hasRule) {
      return policy.ruleFor(path.getParent()).orElseThrow();
    }
    return inTmp ? Access.HIDDEN : Access.READ_ONLY;
  }

  private static void add(List<String> words, String options) {
    words.addAll(List.of(options.split(" ")));
  }

  @Override
  public Pattern deniedWrite() {
    return DENIED;
  }

  @Override
  public String remedy() {
    return "install your system's bubblewrap package and allow unprivileged user namespaces, which containers and Ubuntu's AppArmor often forbid";
  }
}
