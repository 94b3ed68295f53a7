package dev.tenon.workflow.finish;

import dev.tenon.git.Change;
import dev.tenon.git.Entry;
import dev.tenon.git.Git;
import dev.tenon.git.Trees;
import dev.tenon.os.Names;
import dev.tenon.os.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Merges in a scratch worktree. Living specs merge by requirement, and lists of boxes by line. */
final class Merger {
  /** A merged tree; it is empty if there are conflicts. */
  record Merged(String tree, List<String> conflicts, List<Clash> clashes) {}

  private final Work work;
  private final Git git;
  private final Trees trees;

  Merger(Work work, Git scratch) {
    this.work = work;
    this.git = scratch;
    this.trees = new Trees(scratch);
  }

  Merged merge(String base, String feature) {
    if (work.repository().contains(feature, base)) {
      return new Merged(work.repository().tree(feature), List.of(), List.of());
    }
    git.run("reset", "-q", "--hard", base);
    Git.Result result = git.attempt("merge", "-q", "--no-commit", "--no-ff", feature);
    var conflicts = new TreeSet<>(git.run("diff", "-z", "--name-only", "--diff-filter=U").fields());
    if (!result.ok() && conflicts.isEmpty()) {
      throw Git.failure("merge", result);
    }
    var clashes = new ArrayList<Clash>();
    String fork = git.run("merge-base", base, feature).text();
    Map<String, Entry> ofBase =
        trees.changes(fork, base).stream().collect(Collectors.toMap(Change::path, Change::after));
    for (Change change : trees.changes(fork, feature)) {
      Entry other = ofBase.getOrDefault(change.path(), Entry.ABSENT);
      if (other.isFile() && change.after().isFile()) {
        resolve(change, other, conflicts.contains(change.path()), clashes)
            .ifPresent(
                text -> {
                  trees.stage(
                      Map.of(
                          change.path(),
                          new Entry(other.mode(), trees.store(text.encode(change.path())))));
                  conflicts.remove(change.path());
                });
      }
    }
    String tree = conflicts.isEmpty() ? git.run("write-tree").text() : "";
    git.run("reset", "-q", "--hard", base);
    return new Merged(tree, List.copyOf(conflicts), clashes);
  }

  private Optional<Text> resolve(
      Change change, Entry other, boolean conflicts, List<Clash> clashes) {
    String path = change.path();
    String prefix = work.project().prefix() + ".tenon/";
    boolean isSpec = path.matches(Pattern.quote(prefix) + "specs/[^/]+\\.md");
    if (!isSpec && !(conflicts && (Roadmap.isOne(path) || path.equals(prefix + "backlog.md")))) {
      return Optional.empty();
    }
    String old =
        change.before().isFile() ? Text.decode(trees.blob(change.before()), path).content() : "";
    String ours = Text.decode(trees.blob(change.after()), path).content();
    Text theirs = Text.decode(trees.blob(other), path);
    // Git would blend two changes of one requirement unseen, if they lie on different lines.
    return (isSpec
            ? byRequirement(
                path,
                new LivingSpec(old, path),
                new LivingSpec(ours, path),
                new LivingSpec(theirs.content(), path),
                clashes)
            : Ticks.merge(old, ours, theirs.content()))
        .map(theirs::with);
  }

  private Optional<String> byRequirement(
      String path, LivingSpec old, LivingSpec ours, LivingSpec theirs, List<Clash> clashes) {
    String area = path.substring(path.lastIndexOf('/') + 1, path.length() - ".md".length());
    if (!ours.prose()
            .equals(old.text().isEmpty() ? LivingSpec.empty(area, path).prose() : old.prose())
        && !ours.prose().equals(theirs.prose())) {
      return Optional.empty();
    }
    LivingSpec merged = theirs;
    for (String id :
        Stream.concat(old.items().stream(), ours.items().stream())
            .map(LivingSpec.Item::id)
            .distinct()
            .toList()) {
      Optional<LivingSpec.Item> mine = ours.item(id);
      String before = Folding.digest(old.item(id));
      String rival = Folding.digest(theirs.item(id));
      if (Folding.digest(mine).equals(before) || Folding.digest(mine).equals(rival)) {
        continue;
      }
      boolean clash = !rival.equals(before);
      String keptAs =
          !clash
              ? id
              : merged.freeId(
                  Names.slug(work.subject().name(), 60) + "." + id.substring(id.indexOf('.') + 1));
      if (mine.isPresent()) {
        merged =
            merged.with(
                keptAs,
                mine.get().text(),
                clash ? Clash.marked(mine.get().detail(), id) : mine.get().detail());
      } else if (!clash) {
        merged = merged.without(id);
      }
      if (clash) {
        clashes.add(
            new Clash(
                area,
                id,
                Folding.whole(theirs.item(id)),
                Folding.whole(mine),
                mine.isPresent() ? keptAs : ""));
      }
    }
    return Optional.of(merged.text());
  }
}
