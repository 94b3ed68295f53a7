package dev.tenon.planning.merge;

import dev.tenon.system.SafeNames;
import dev.tenon.testing.Sandbox;
import java.nio.file.Path;

/** Two people's clones of one bare remote. */
public record TeamClones(Sandbox first, Sandbox second, Path remote) {
  public static TeamClones sharing(Path dir, String path, String plan) {
    Path remote = dir.resolve("remote.git");
    Sandbox first = Sandbox.init(dir, "first").commit(path, plan);
    String url = SafeNames.shellQuote(remote.toString());
    first.sh(
        "git init -q --bare "
            + url
            + " && git remote add origin "
            + url
            + " && git push -qu origin dev && git clone -q "
            + url
            + " ../clone");
    Sandbox second = Sandbox.init(dir, "second");
    second.sh("rm -rf .git README && mv ../clone/.git . && git reset -q --hard");
    first.sh("git config user.name First && git config user.email first@example.com");
    second.sh("git config user.name Second && git config user.email second@example.com");
    return new TeamClones(first, second, remote);
  }

  /** Gives the remote a hook that runs before it takes any push. */
  public void onPush(String script) {
    first.script("../remote.git/hooks/pre-receive", script);
  }

  public String remoteBranches() {
    return first.sh("git ls-remote --heads origin");
  }
}
