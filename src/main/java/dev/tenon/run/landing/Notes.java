package dev.tenon.run.landing;

import dev.tenon.os.Text;
import dev.tenon.run.site.Publisher;
import dev.tenon.run.site.Site;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Optional;

/**
 * Commits files that Tenon has written in the checkout, and nothing else that is staged or changed.
 */
public final class Notes {

  private Notes() {}

  /**
   * Returns the commit, if one was needed. Files that git ignores are left out. The caller holds
   * the site, and names no file with uncommitted edits of the user's.
   */
  public static Optional<String> commit(Site site, String title, Collection<Path> files) {
    Publisher.requireReady(site.repository, site.branch);
    site.repository.requireIdentity();
    var contents = new LinkedHashMap<Path, byte[]>();
    files.stream()
        .filter(Files::isRegularFile)
        .forEach(file -> contents.put(file, Text.bytes(file)));
    return PlanCommit.ensure(
        site, () -> contents, isNew -> new CommitMessage(site).notes(title), false);
  }
}
